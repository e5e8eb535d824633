import { maskCredentials } from "@geosapl/language";
import type { DocumentCoverage } from "../coverage/collector.ts";
import { gapOf, type LineCoverage, linesOf } from "../coverage/lines.ts";
import type { Measurement } from "../coverage/measure.ts";
import { describeRatio, METRICS, type Ratio, ratiosOf } from "../coverage/ratios.ts";
import { escapeMarkup } from "./markup.ts";
import { reportPath } from "./paths.ts";
import { describeTotals } from "./text.ts";

const STYLE = `
:root { color-scheme: light dark; --rule: #8884; --full: #2da44e; --partial: #d4a017; --missed: #e5484d }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0 }
h2 { font-size: 1.05rem; margin: 2rem 0 0.5rem; overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100% }
.scroll { overflow-x: auto }
.summary :is(th, td) { padding: 0.4rem 0.6rem; text-align: left; border-bottom: 1px solid var(--rule) }
.summary td { white-space: nowrap }
.summary thead { text-transform: capitalize }
.summary tbody th { font-weight: normal }
.summary tfoot { font-weight: bold }
.source { font: 13px/1.6 ui-monospace, monospace; border: 1px solid var(--rule) }
.source td { padding: 0 0.6rem; vertical-align: top }
.source td:first-child { text-align: right; opacity: 0.65; user-select: none }
.source td:nth-child(2) { width: 100%; min-width: 20rem; white-space: pre-wrap; overflow-wrap: anywhere }
.source td:last-child { white-space: nowrap; text-align: right; font-family: system-ui, sans-serif }
.full { background: color-mix(in srgb, var(--full) 16%, transparent) }
.partial { background: color-mix(in srgb, var(--partial) 28%, transparent) }
.missed { background: color-mix(in srgb, var(--missed) 22%, transparent) }`;

/** One page that needs no script and no other file. */
export function htmlReport({ results, coverage }: Measurement): string {
  const rows = coverage.map(
    (document, index) => `<tr><th><a href="#file-${index}">${nameOf(document)}</a></th>${ratioCells([document])}</tr>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Policy coverage</title>
<style>${STYLE}</style>
<h1>Policy coverage</h1>
<p>${describeTotals(results)}. A condition is covered once it has been both true and false.</p>
<div class="scroll"><table class="summary">
<thead><tr><th>document</th>${METRICS.map((metric) => `<th>${metric}</th>`).join("")}</tr></thead>
<tbody>${rows.join("\n")}</tbody>
<tfoot><tr><th>All</th>${ratioCells(coverage)}</tr></tfoot>
</table></div>
${coverage.map(listing).join("\n")}
</html>
`;
}

function nameOf({ source }: DocumentCoverage): string {
  return escapeMarkup(reportPath(source.file));
}

function ratioCells(documents: readonly DocumentCoverage[]): string {
  const ratios = ratiosOf(documents);
  return METRICS.map((metric) => `<td class="${gradeOf(ratios[metric])}">${describeRatio(ratios[metric])}</td>`).join(
    "",
  );
}

function gradeOf({ covered, total }: Ratio): string {
  if (total === 0) return "";
  if (covered === 0) return "missed";
  return covered === total ? "full" : "partial";
}

function listing(document: DocumentCoverage, index: number): string {
  const starts = new Map(linesOf(document).map((line) => [line.line, line]));
  const texts = maskCredentials(document.source.text)
    .trimEnd()
    .split(/\r\n?|\n/);
  let current: LineCoverage | undefined;
  const rows = texts.map((text, offset) => {
    const number = offset + 1;
    const starting = starts.get(number);
    current = starting ?? current;
    const grade = current && number <= current.lastLine ? gradeOfLine(current) : "";
    const note = starting ? noteOn(starting) : "";
    return `<tr class="${grade}"><td>${number}</td><td>${escapeMarkup(text)}</td><td>${note}</td></tr>`;
  });
  return `<h2 id="file-${index}">${nameOf(document)}</h2>
<div class="scroll"><table class="source">${rows.join("\n")}</table></div>`;
}

function gradeOfLine(line: LineCoverage): string {
  if (line.hits === 0) return "missed";
  return gapOf(line) === undefined ? "full" : "partial";
}

function noteOn(line: LineCoverage): string {
  const gap = gapOf(line);
  if (gap !== undefined) return `<strong>${gap}</strong>`;
  return line.branches.map(({ name, taken }) => `${taken}× ${name}`).join(", ") || `${line.hits}× evaluated`;
}
