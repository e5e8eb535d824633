import { htmlReport, junitReport, lcovReport, sonarReport } from "@geosapl/testing/internal";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { CoverageCollector } from "../../packages/testing/src/coverage/collector.ts";

function coverageOf(file = "p.sapl", text = 'policy "a, b" permit\r\nsubject ==\r\n1;\r\naction == 2;') {
  const collector = new CoverageCollector([{ file, text }]);
  const conditions = [{ result: "false" }, { result: "skipped" }];
  collector.record([{ kind: "policy", name: "a, b", file, conditions, policies: [] }]);
  return collector.documents;
}

/** Throws unless the XML is well formed. */
function tagsOf(xml) {
  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(xml).close();
  return tags;
}

const result = (status, name = "n") => ({ status, name, requirement: "r", file: "t", line: 3, durationMs: 1500 });

test("lcov", () => {
  expect(lcovReport(coverageOf()).trimEnd().split("\n").join("|")).toBe(
    "TN:|SF:p.sapl|FN:1,policy a; b|FNDA:1,policy a; b|FNF:1|FNH:1|" +
      "BRDA:1,0,0,0|BRDA:1,0,1,1|BRDA:2,0,0,0|BRDA:2,0,1,1|BRDA:4,0,0,-|BRDA:4,0,1,-|BRF:6|BRH:2|" +
      "DA:1,1|DA:2,1|DA:4,0|LF:3|LH:2|end_of_record",
  );
});

test("Sonar", () => {
  const line = { tag: "lineToCover", branchesToCover: "2" };
  expect(tagsOf(sonarReport(coverageOf('a&"b.sapl')))).toEqual([
    { tag: "coverage", version: "1" },
    { tag: "file", path: 'a&"b.sapl' },
    { ...line, lineNumber: "1", covered: "true", coveredBranches: "1" },
    { ...line, lineNumber: "2", covered: "true", coveredBranches: "1" },
    { ...line, lineNumber: "4", covered: "false", coveredBranches: "0" },
  ]);
});

test("JUnit tells failures from errors", () => {
  const tags = tagsOf(junitReport([result("passed"), result("failed"), result("error")]));
  expect(tags.map(({ tag }) => tag).join(" ")).toBe("testsuites testsuite testcase testcase failure testcase error");
  expect(tags[1]).toMatchObject({ name: "t", tests: "3", failures: "1", errors: "1", time: "4.500" });
});

test("JUnit is well formed whatever a name or message holds", () => {
  const unit = fc.constantFrom(..."<>&\"'\n\r\0\x1b\uffffa😀", "\ud800", "]]>");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const failure = { file: "t", line: 1, message: text, actual: text };
      expect(tagsOf(junitReport([{ ...result("failed", text), failure }]))).toHaveLength(4);
    }),
  );
});

test("HTML grades every line of a condition, and says what is missing", () => {
  const html = htmlReport({ results: [], coverage: coverageOf() });
  const grades = Array.from(html.matchAll(/<tr class="(\w*)">/g), (match) => match[1]);
  expect(grades).toEqual(["partial", "partial", "partial", "missed"]);
  expect(html).toContain("never true, never false");
});

test("HTML keeps a policy's text as text, without its credentials", () => {
  const text = 'policy "<script>" permit subject == {"password": "hunter2"};';
  const html = htmlReport({ results: [], coverage: coverageOf("<img>.sapl", text) });
  expect(html).toContain("&#60;script&#62;");
  expect(html).not.toMatch(/<script|<img|hunter2/);
});
