import { type Diagnostic, diagnose, diagnoseFile, parseDocument, type Source } from "@geosapl/language";
import type { PdpOptions } from "@geosapl/pdp";
import { Findings, type Inspection, inspectFolder } from "@geosapl/pdp/internal";
import { conceal } from "./conceal.ts";
import type { Finding, Severity } from "./finding.ts";
import { type Ignore, ignoresIn } from "./ignores.ts";
import type { Hazard, Rule } from "./rule.ts";
import { computedSource } from "./rules/computed-source.ts";
import { cleartextCredentials, writtenCredentials } from "./rules/credentials.ts";
import { planarMetres } from "./rules/planar-metres.ts";
import { stalePosition } from "./rules/stale-position.ts";
import { unconfirmedDwell } from "./rules/unconfirmed-dwell.ts";
import { unknownPermits } from "./rules/unknown-permits.ts";
import { Survey } from "./survey.ts";

const RULES: readonly Rule[] = [
  planarMetres,
  computedSource,
  stalePosition,
  unconfirmedDwell,
  unknownPermits,
  writtenCredentials,
  cleartextCredentials,
];

/** Every fault and hazard of a policy folder, by file and line. No decision is made, and no source is started. */
export async function lintFolder(directory: string, libraries?: PdpOptions["libraries"]): Promise<Finding[]> {
  const folder = await inspectFolder(directory, { libraries });
  const { documents } = folder.content;
  const surveys = surveysOf(folder);

  const found = [
    ...folder.findings.errors.map((diagnostic) => ofLoad(diagnostic, "error")),
    ...folder.findings.warnings.map((diagnostic) => ofWarning(diagnostic, folder)),
  ];
  const credentials = [...folder.secretTexts];
  for (const survey of surveys) {
    for (const hazard of RULES.flatMap((rule) => [...rule(survey, folder)])) {
      found.push(ofHazard(hazard, survey.document.source, folder));
      if (hazard.credential !== undefined) credentials.push(hazard.credential);
    }
  }
  // What is unused cannot be told while a document is unread.
  const isWhole = surveys.length === documents.length && !found.some(({ rule }) => rule === "unreadable");
  if (isWhole) found.push(...unusedFences(surveys, folder));
  if (isWhole && documents.length === 0) {
    const hint = "name the policy folder with --dir, or start one with geosapl init";
    found.push(warningAt(directory, "no-policy", "there is no .sapl file here", hint));
  }

  const ignores = [...documents, ...folder.settings].flatMap(ignoresIn);
  const kept = applyIgnores(conceal(found, documents, credentials), ignores, folder);
  // An ignore may be waiting for the very part that an error hides.
  const shown = folder.findings.errors.length > 0 ? kept.filter(({ rule }) => rule !== "unused-ignore") : kept;
  const distinct = new Map(shown.map((finding) => [JSON.stringify(finding), finding]));
  return [...distinct.values()].sort(byPlace);
}

/** The credentials that stand in a folder's policies, or in the variables that they use. */
export function credentialsWrittenIn(folder: Inspection): string[] {
  return surveysOf(folder).flatMap((survey) =>
    [...writtenCredentials(survey)].flatMap(({ credential }) => credential ?? []),
  );
}

function surveysOf({ content, variables }: Inspection): Survey[] {
  return content.documents.flatMap((source) => {
    // The load has reported a document that cannot be parsed.
    const document = new Findings().attempt(() => parseDocument(source));
    return document ? [new Survey(document, variables)] : [];
  });
}

function byPlace(first: Finding, second: Finding): number {
  if (first.file !== second.file) return first.file < second.file ? -1 : 1;
  return first.line - second.line || first.column - second.column;
}

function ofLoad({ code, ...diagnostic }: Diagnostic, severity: Severity): Finding {
  const hint = diagnostic.hint ?? (code === "INVALID_FENCE" ? "mend the file in an editor or on a map" : undefined);
  return { severity, rule: code.toLowerCase().replace("_", "-"), ...diagnostic, hint };
}

function ofWarning(diagnostic: Diagnostic, { findings }: Inspection): Finding {
  const finding = ofLoad(diagnostic, "warning");
  if (!findings.cleartext.has(diagnostic)) return finding;
  return { ...finding, rule: "cleartext-credential", hint: finding.hint ?? "connect with TLS" };
}

function ofHazard({ rule, place, message, hint, severity }: Hazard, source: Source, { content }: Inspection): Finding {
  const problem = { code: "INVALID_EXPRESSION", message, hint } as const;
  const diagnostic =
    "start" in place
      ? diagnose(source, place, problem)
      : (content.config?.diagnose(place, problem) ?? diagnoseFile(source.file, problem));
  return { ...ofLoad(diagnostic, severity ?? "warning"), rule };
}

function warningAt(file: string, rule: string, message: string, hint: string): Finding {
  return { severity: "warning", rule, message, hint, file, line: 1, column: 1 };
}

function unusedFences(surveys: readonly Survey[], { fenceFiles }: Inspection): Finding[] {
  if (surveys.some(({ usesAnyFence }) => usesAnyFence)) return [];
  const used = new Set(surveys.flatMap(({ fences }) => [...fences]));
  return [...fenceFiles].flatMap(([name, file]) => {
    const hint = `use it, remove it, or write // lint-ignore fences.${name} in a policy or in pdp.json`;
    return used.has(name) ? [] : [warningAt(file, "unused-fence", `no policy uses the fence ${name}`, hint)];
  });
}

/** An error cannot be silenced, and an ignore that silences nothing is a finding itself. */
function applyIgnores(findings: readonly Finding[], ignores: readonly Ignore[], { fenceFiles }: Inspection): Finding[] {
  const covers = ({ name, place, coveredLine }: Ignore, { rule, file, line }: Finding): boolean =>
    name.startsWith("fences.")
      ? fenceFiles.get(name.slice("fences.".length)) === file
      : name === rule && place.file === file && coveredLine === line;
  const unused = new Set(ignores);
  const kept = findings.filter((finding) => {
    const covering = finding.severity === "error" ? [] : ignores.filter((ignore) => covers(ignore, finding));
    for (const ignore of covering) unused.delete(ignore);
    return covering.length === 0;
  });
  for (const { name, place } of unused) {
    const what = /^[\w.-]+$/.test(name) ? `there is no ${name} to ignore here` : "this comment names no rule";
    const hint = "remove it, or write // lint-ignore RULE, RULE -- reason";
    kept.push({ ...warningAt(place.file, "unused-ignore", what, hint), ...place });
  }
  return kept;
}
