import { type Decision, type PolicyTrace, stringifyJson } from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import type { Expectation, ExpectedDecision, Verification } from "../syntax/tree.ts";
import { because } from "./because.ts";
import { type Call, matchesCall, passes } from "./matchers.ts";
import { Stop } from "./stop.ts";

const LONGEST_VALUE = 2000;
const MOST_LISTED = 5;

/** A decision, and the evaluation that gave it. */
export interface Observation extends Decision {
  readonly documents: readonly PolicyTrace[];
}

/** What a stage brought about. */
export interface Observed {
  /** The decisions that no expectation has taken yet, oldest first. */
  readonly queue: Observation[];
  /** Those of this stage that differ from the one before. */
  readonly changes: readonly Observation[];
  /** Whether a sequence must account for the whole queue. */
  readonly isExact: boolean;
  /** The ids of the mocks that the evaluation waits for. */
  readonly silent: readonly string[];
}

/** Takes what it expects from the queue, or throws a Stop. */
export function checkExpectation(expectation: Expectation, observed: Observed): void {
  const { queue, changes, isExact } = observed;
  if (expectation.kind === "unchanged") {
    if (changes[0]) fail({ line: expectation.line, text: "unchanged" }, "the decision changed", changes[0]);
    queue.length = 0;
  } else if (expectation.kind === "one") {
    take(expectation.decision, isExact ? queue.at(-1) : queue.shift(), observed);
  } else {
    for (const expected of expectation.decisions) {
      for (let count = 0; count < expected.times; count++) take(expected, queue.shift(), observed);
    }
    const { line } = expectation.decisions.at(-1)!;
    if (isExact && queue[0]) fail({ line, text: "no further decision" }, "the decision changed again", queue[0]);
  }
}

function take(expected: ExpectedDecision, actual: Observation | undefined, observed: Observed): void {
  const { silent, queue, isExact } = observed;
  if (!actual) {
    const waiting = silent.length > 0 ? `: the mock "${silent.join('", "')}" has emitted nothing` : "";
    const { line, text } = expected;
    throw new Stop("failed", { line, message: `no decision came${waiting}`, expected: text, actual: "no decision" });
  }
  const unmet = expected.checks.find((check) => !passes(check, actual));
  if (!unmet) return;
  const messages = {
    decision: "the decision is another",
    obligations: "no obligation matches",
    advice: "no advice matches",
    resource: "the resource does not match",
  };
  const isQueued = !isExact && queue.length > 0;
  const hint = isQueued
    ? ` (each 'emits' queues a decision; after this one: ${queue.slice(0, MOST_LISTED).map(spell).join(", ")})`
    : "";
  fail(expected, messages[unmet.part] + hint, actual, unmet.part === "decision" ? unmet.verdict : undefined);
}

function fail(
  { line, text }: Pick<ExpectedDecision, "line" | "text">,
  message: string,
  actual: Observation,
  wanted?: Decision["decision"],
): never {
  const why = because(actual.documents, actual.decision, wanted);
  throw new Stop("failed", { line, message, expected: text, actual: spell(actual), ...(why && { because: why }) });
}

/** As a test would write it. */
function spell({ decision, obligations, resource, advice }: Decision): string {
  return [
    decision.toLowerCase().replace("_", "-"),
    ...(obligations ? [`with obligations ${list(obligations)}`] : []),
    ...(resource === undefined ? [] : [`with resource ${list([resource])}`]),
    ...(advice ? [`with advice ${list(advice)}`] : []),
  ].join(" ");
}

function list(values: readonly unknown[]): string {
  const whole = values.map((value) => (value === undefined ? "undefined" : stringifyJson(value))).join(", ");
  const text = maskCredentials(whole.slice(0, 2 * LONGEST_VALUE));
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

export function checkCount({ kind, call: pattern, times, line, text }: Verification, calls: readonly Call[]): void {
  const count = calls.filter((call) => matchesCall(pattern, call)).length;
  if (count === times) return;
  const others = calls.filter((call) => call.name === pattern.name && !matchesCall(pattern, call));
  const shown = others.slice(0, MOST_LISTED).map(({ name, entity, args }) => {
    const call = `${name}(${list(args)})`;
    return kind === "function" ? call : `${entity === undefined ? "" : `${list([entity])}.`}<${call}>`;
  });
  const often = count === 0 ? "never called" : count === 1 ? "called once" : `called ${count} times`;
  const actual = shown.length > 0 ? `${often}; other calls: ${shown.join(", ")}` : often;
  throw new Stop("failed", { line, message: "the number of calls is another", expected: text, actual });
}
