import type { DocumentCoverage } from "../coverage/collector.ts";
import { type LineCoverage, linesOf } from "../coverage/lines.ts";
import { ratioOf } from "../coverage/ratios.ts";
import { attributes, XML_DECLARATION } from "./markup.ts";
import { reportPath } from "./paths.ts";

/** SonarQube's generic coverage format. */
export function sonarReport(documents: readonly DocumentCoverage[]): string {
  const files = documents.flatMap((document) => [
    `  <file ${attributes({ path: reportPath(document.source.file) })}>`,
    ...linesOf(document).map((line) => `    ${lineToCover(line)}`),
    "  </file>",
  ]);
  return [XML_DECLARATION, '<coverage version="1">', ...files, "</coverage>", ""].join("\n");
}

function lineToCover({ line, hits, branches }: LineCoverage): string {
  const { covered, total } = ratioOf(branches.map(({ taken }) => taken));
  const branching = total > 0 && { branchesToCover: total, coveredBranches: covered };
  return `<lineToCover ${attributes({ lineNumber: line, covered: hits > 0, ...branching })}/>`;
}
