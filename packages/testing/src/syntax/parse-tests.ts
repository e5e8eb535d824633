import type { Subscription } from "@geosapl/engine";
import type { Source } from "@geosapl/language";
import { amount, expectation } from "./parse-expectation.ts";
import { given, layOver, report } from "./parse-given.ts";
import { attributeCall, functionCall } from "./parse-matcher.ts";
import { duration } from "./parse-time.ts";
import { object, value, valueOrError } from "./parse-value.ts";
import { TestCursor } from "./test-cursor.ts";
import type { Given, ScenarioNode, Stage, Step, Verification } from "./tree.ts";

/** tests: requirement+. Throws a PolicyError. */
export function parseTests(source: Source): ScenarioNode[] {
  const cursor = new TestCursor(source);
  // The cursor allows one level more than the limit, for the value within all brackets.
  cursor.descend("operand");
  const names = new Set<string>();
  const requirements = [requirement(cursor, names)];
  while (cursor.peek().kind !== "end") requirements.push(requirement(cursor, names));
  return requirements.flat();
}

/** requirement: 'requirement' string '{' given scenario+ '}' */
function requirement(cursor: TestCursor, taken: Set<string>): ScenarioNode[] {
  const name = heading(cursor, "requirement", taken);
  cursor.expect("{");
  const shared = given(cursor);
  const names = new Set<string>();
  const scenarios = [scenario(cursor, name, shared, names)];
  while (cursor.at("scenario")) scenarios.push(scenario(cursor, name, shared, names));
  if (!cursor.accept("}")) cursor.failExpecting("'scenario' or '}'");
  return scenarios;
}

function heading(cursor: TestCursor, keyword: string, taken: Set<string>): string {
  cursor.expect(keyword);
  const name = cursor.expectString(`the ${keyword}'s name`);
  if (taken.has(name.text)) cursor.fail(name, `an earlier ${keyword} has this name`, undefined, "DUPLICATE_NAME");
  taken.add(name.text);
  return name.text;
}

/** scenario: 'scenario' string given when expectation ('then' ('-' step)+ expectation)* ('verify' ('-' count)+)? ';' */
function scenario(cursor: TestCursor, requirement: string, shared: Given, taken: Set<string>): ScenarioNode {
  const { line } = cursor;
  const name = heading(cursor, "scenario", taken);
  const own = given(cursor);
  const subscription = when(cursor);
  const stages: Stage[] = [{ steps: [], expectation: expectation(cursor) }];
  while (cursor.accept("then")) {
    stages.push({ steps: cursor.dashed(() => step(cursor)), expectation: expectation(cursor) });
  }
  const verifications = cursor.accept("verify") ? cursor.dashed(() => verification(cursor)) : [];
  cursor.expect(";", "a scenario ends with a semicolon");
  return { requirement, name, line, given: layOver(shared, own), subscription, stages, verifications };
}

/** when: 'when' 'subject'? value 'attempts' 'action'? value 'on' 'resource'? value environment? secrets? */
function when(cursor: TestCursor): Subscription {
  const part = (keyword: string, label: string): unknown => {
    cursor.expect(keyword);
    cursor.accept(label);
    return value(cursor);
  };
  return {
    subject: part("when", "subject"),
    action: part("attempts", "action"),
    resource: part("on", "resource"),
    environment: cursor.acceptOneOf(["in environment", "in"]) && object(cursor),
    secrets: cursor.acceptWords("with secrets") ? object(cursor) : undefined,
  };
}

function step(cursor: TestCursor): Step {
  const word = cursor.expectOneOf("a step", ["attribute", "device", "time passes", "source of"]);
  if (word === "device") return report(cursor);
  return cursor.written(() => {
    if (word === "time passes") return { kind: "wait", durationMs: duration(cursor) } as const;
    if (word === "source of") {
      const device = object(cursor);
      const change = cursor.expectOneOf("what the source does", ["goes down", "comes up"]);
      return { kind: change === "goes down" ? "down" : "up", device } as const;
    }
    const id = cursor.expectString("a mock's id").text;
    cursor.expect("emits");
    return { kind: "emit", id, value: valueOrError(cursor) } as const;
  });
}

/** count: ('function' functionCall | 'attribute' attributeCall) 'is' ('never' 'called' | 'called' amount) */
function verification(cursor: TestCursor): Verification {
  return cursor.written(() => {
    const kind = cursor.expectOneOf("what to count", ["function", "attribute"]);
    const call = kind === "function" ? functionCall(cursor) : attributeCall(cursor);
    const how = cursor.expectOneOf("how often it is called", ["is never called", "is called"]);
    return { kind, call, times: how === "is called" ? amount(cursor) : 0 };
  });
}
