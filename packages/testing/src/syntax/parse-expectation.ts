import type { Verdict } from "@geosapl/engine";
import { ANY, nodeMatcher } from "./parse-matcher.ts";
import { value, wholeNumber } from "./parse-value.ts";
import type { TestCursor } from "./test-cursor.ts";
import type { DecisionCheck, Expectation, ExpectedDecision, Matcher } from "./tree.ts";

const VERDICTS = ["permit", "deny", "suspend", "indeterminate", "not-applicable"] as const;

/** expectation: 'expect' ('unchanged' | decision | ('-' (decision | verdict amount))+) */
export function expectation(cursor: TestCursor): Expectation {
  const { line } = cursor;
  cursor.expect("expect");
  if (cursor.accept("unchanged")) return { kind: "unchanged", line };
  if (cursor.at("-")) return { kind: "sequence", decisions: cursor.dashed(() => expectedDecision(cursor, true)) };
  return { kind: "one", decision: expectedDecision(cursor, false) };
}

/** amount: 'once' | integer 'times' */
export function amount(cursor: TestCursor): number {
  if (cursor.accept("once")) return 1;
  const count = wholeNumber(cursor, "'once' or a count");
  cursor.expect("times");
  return count;
}

/** decision: 'decision' check (',' check)* | verdict constraints */
function expectedDecision(cursor: TestCursor, mayRepeat: boolean): ExpectedDecision {
  return cursor.written(() => {
    if (cursor.accept("decision")) return { checks: cursor.separated(",", () => check(cursor)).flat(), times: 1 };
    const first = verdict(cursor);
    const token = cursor.peek();
    const repeats = mayRepeat && (cursor.at("once") || token.kind === "number");
    if (!repeats) return { checks: [first, ...constraints(cursor)], times: 1 };
    const times = amount(cursor);
    if (times === 0) cursor.fail(token, "a decision is expected at least once", "for none, write: expect unchanged");
    return { checks: [first], times };
  });
}

function verdict(cursor: TestCursor): DecisionCheck {
  const word = cursor.expectOneOf("a decision", VERDICTS);
  return { part: "decision", verdict: word.toUpperCase().replace("-", "_") as Verdict };
}

/** constraints: ('with' 'obligations' values)? ('with' 'resource' value)? ('with' 'advice' values)? */
function constraints(cursor: TestCursor): DecisionCheck[] {
  const checks: DecisionCheck[][] = [];
  while (cursor.accept("with")) {
    const part = cursor.expectOneOf("a part of a decision", ["obligations", "resource", "advice"]);
    const values = part === "resource" ? [value(cursor)] : cursor.separated(",", () => value(cursor));
    checks.push(values.map((each) => ({ part, matcher: { kind: "equal", value: each } })));
  }
  return checks.flat();
}

/** check: 'any' | 'is' verdict | 'with' ('obligation' | 'advice' | 'resource') content? */
function check(cursor: TestCursor): DecisionCheck[] {
  const word = cursor.expectOneOf("a check", ["any", "is", "with obligation", "with advice", "with resource"]);
  if (word === "any") return [];
  if (word === "is") return [verdict(cursor)];
  const parts = { "with obligation": "obligations", "with advice": "advice", "with resource": "resource" } as const;
  return [{ part: parts[word], matcher: content(cursor) }];
}

/** content: 'equals' value | 'matching' nodeMatcher | 'containing' 'key' string ('with' 'value' 'matching' nodeMatcher)? */
function content(cursor: TestCursor): Matcher {
  if (cursor.accept("equals")) return { kind: "equal", value: value(cursor) };
  if (cursor.accept("matching")) return nodeMatcher(cursor);
  if (!cursor.acceptWords("containing key")) return ANY;
  const key = cursor.expectString("a key").text;
  return { kind: "object", members: [[key, cursor.acceptWords("with value matching") ? nodeMatcher(cursor) : ANY]] };
}
