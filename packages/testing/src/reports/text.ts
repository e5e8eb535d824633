import { printable } from "@geosapl/language";
import type { DocumentCoverage } from "../coverage/collector.ts";
import type { ScenarioResult } from "../coverage/measure.ts";
import { describeRatio, gapsOf, METRICS, ratiosOf, shortfalls, type Thresholds } from "../coverage/ratios.ts";
import { groupBy } from "./group.ts";

const MARKS = { passed: "pass ", failed: "FAIL ", error: "ERROR" } as const;
const MOST_GAPS = 50;

/** Where a scenario failed, what it expected, what came, and the condition that decided it. */
export function describeFailure(result: Pick<ScenarioResult, "file" | "line" | "status" | "failure">): string {
  const { file, line, message, expected, actual, because } = result.failure ?? { ...result, message: result.status };
  const details = Object.entries({ expected, actual, because }).flatMap(([label, text]) =>
    text === undefined ? [] : `  ${`${label}:`.padEnd(10)}${text.replaceAll("\n", "\n            ")}`,
  );
  return [`${file}:${line}: ${message}`, ...details].join("\n").split("\n").map(printable).join("\n");
}

/** Every scenario under its file and requirement, and then the failures in full. */
export function describeResults(results: readonly ScenarioResult[]): string {
  const list = [...groupBy(results, ({ file }) => file)].flatMap(([file, ofFile]) => [
    file,
    ...[...groupBy(ofFile, ({ requirement }) => requirement)].flatMap(([requirement, own]) => [
      `  ${requirement}`,
      ...own.map(({ status, name }) => `    ${MARKS[status]} ${name}`),
    ]),
  ]);
  const failures = results
    .filter(({ status }) => status !== "passed")
    .flatMap((result) => [
      "",
      printable(`${MARKS[result.status].trim()} ${result.requirement} > ${result.name}`),
      describeFailure(result),
    ]);
  return [...list.map(printable), ...failures].join("\n");
}

export function describeCoverage(coverage: readonly DocumentCoverage[]): string {
  const ratios = ratiosOf(coverage);
  return `coverage: ${METRICS.map((metric) => `${metric} ${describeRatio(ratios[metric])}`).join(", ")}`;
}

/** The thresholds that are missed and the places to test, or nothing if all are met. */
export function describeShortfall(coverage: readonly DocumentCoverage[], thresholds: Thresholds): string | undefined {
  const missed = shortfalls(coverage, thresholds);
  if (missed.length === 0) return undefined;
  const gaps = gapsOf(coverage);
  if (gaps.length > MOST_GAPS) gaps.splice(MOST_GAPS, Infinity, `and ${gaps.length - MOST_GAPS} more`);
  return [...missed, ...gaps.map((gap) => `  ${printable(gap)}`)].join("\n");
}

export function describeTotals(results: readonly ScenarioResult[]): string {
  const passed = results.filter(({ status }) => status === "passed").length;
  return `${passed} passed, ${results.length - passed} failed`;
}
