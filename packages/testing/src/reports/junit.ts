import type { ScenarioResult } from "../coverage/measure.ts";
import { groupBy } from "./group.ts";
import { attributes, escapeMarkup, XML_DECLARATION } from "./markup.ts";
import { reportPath } from "./paths.ts";
import { describeFailure } from "./text.ts";

/** JUnit XML: a suite for each file, and a case for each scenario with its requirement as the class. */
export function junitReport(results: readonly ScenarioResult[]): string {
  const suites = [...groupBy(results, ({ file }) => reportPath(file))].flatMap(([name, own]) => [
    `  <testsuite ${attributes({ name, ...totals(own) })}>`,
    ...own.map((result) => `    ${testCase(result)}`),
    "  </testsuite>",
  ]);
  return [XML_DECLARATION, `<testsuites ${attributes(totals(results))}>`, ...suites, "</testsuites>", ""].join("\n");
}

function totals(results: readonly ScenarioResult[]): Record<string, string | number> {
  return {
    tests: results.length,
    failures: results.filter(({ status }) => status === "failed").length,
    errors: results.filter(({ status }) => status === "error").length,
    time: seconds(results.reduce((sum, { durationMs }) => sum + durationMs, 0)),
  };
}

function testCase(result: ScenarioResult): string {
  const { name, requirement, file, line, status, failure, durationMs } = result;
  const head = attributes({ name, classname: requirement, file: reportPath(file), line, time: seconds(durationMs) });
  if (status === "passed") return `<testcase ${head}/>`;
  const tag = status === "failed" ? "failure" : "error";
  const message = attributes({ message: failure?.message ?? status });
  return `<testcase ${head}><${tag} ${message}>${escapeMarkup(describeFailure(result))}</${tag}></testcase>`;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
