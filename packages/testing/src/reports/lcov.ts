import { printable } from "@geosapl/language";
import type { DocumentCoverage } from "../coverage/collector.ts";
import { linesOf } from "../coverage/lines.ts";
import { ratioOf, ratiosOf } from "../coverage/ratios.ts";
import { reportPath } from "./paths.ts";

/** An lcov tracefile, in which sets and policies are the functions. */
export function lcovReport(documents: readonly DocumentCoverage[]): string {
  return documents.flatMap((document) => recordOf(document).map((line) => `${printable(line)}\n`)).join("");
}

function recordOf(document: DocumentCoverage): string[] {
  const lines = linesOf(document);
  // Some readers split a line at every comma.
  const functions = document.elements.map((each) => ({
    ...each,
    name: `${each.kind} ${each.name.replaceAll(",", ";")}`,
  }));
  const ofFunctions = ratioOf(functions.map(({ evaluated }) => evaluated));
  const ofLines = ratioOf(lines.map(({ hits }) => hits));
  const ofBranches = ratiosOf([document]).branches;
  return [
    "TN:",
    `SF:${reportPath(document.source.file)}`,
    ...functions.map(({ line, name }) => `FN:${line},${name}`),
    ...functions.map(({ evaluated, name }) => `FNDA:${evaluated},${name}`),
    `FNF:${ofFunctions.total}`,
    `FNH:${ofFunctions.covered}`,
    ...lines.flatMap(({ line, hits, branches }) =>
      branches.map(({ taken }, index) => `BRDA:${line},0,${index},${hits === 0 ? "-" : taken}`),
    ),
    `BRF:${ofBranches.total}`,
    `BRH:${ofBranches.covered}`,
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    `LF:${ofLines.total}`,
    `LH:${ofLines.covered}`,
    "end_of_record",
  ];
}
