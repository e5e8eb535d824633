import { maskCredentials, positionAt, type Source, type Span } from "@geosapl/language";
import type { Site } from "../broker/site.ts";
import type { Compiled, Run } from "../compiler/compiled.ts";
import type { Frame } from "../compiler/frame.ts";
import { junction, type Truth, truthOf } from "../compiler/logic.ts";
import { type Data, isArray, isError, type Json, type Value } from "../values/value.ts";
import type { Verdict, Vote } from "./vote.ts";

export interface ConditionTrace {
  text: string;
  line: number;
  /** `skipped`: another condition had settled the matter. */
  result: "true" | "false" | "unknown" | "skipped";
  /** Why it is unknown. */
  error?: string;
  code?: string;
}

export interface PolicyTrace {
  kind: "policy" | "set";
  name: string;
  file: string;
  line: number;
  /** A policy's effect or a set's algorithm, as written in SAPL. */
  rule: string;
  decision: Verdict;
  error?: string;
  code?: string;
  /** Enforced schemas, then a policy's conditions or a set's target. */
  conditions: ConditionTrace[];
  /** Those of a set that were evaluated. */
  policies: PolicyTrace[];
}

/** Large values are abridged. */
export interface AttributeTrace {
  name: string;
  entity?: Json;
  arguments: Json[];
  value?: Json;
  error?: string;
  code?: string;
}

/** An attribute call as it was: neither abridged nor masked. */
export interface AttributeRead {
  readonly name: string;
  /** The entity first, if there is one. */
  readonly inputs: readonly Data[];
  readonly value: Value;
}

/** What one evaluation records when it is to be explained. */
export class Trace {
  readonly documents: PolicyTrace[] = [];
  readonly attributes: AttributeTrace[] = [];
  readonly reads: AttributeRead[] = [];
  /** The policy or set under evaluation. */
  current: PolicyTrace | undefined;

  noteAttribute({ name, definition }: Site, inputs: readonly Data[], value: Value): void {
    this.reads.push({ name, inputs, value });
    const args = inputs.map((input) => abridge(input));
    this.attributes.push({
      name,
      ...(definition.entity && { entity: args.shift() }),
      arguments: args,
      ...(isError(value)
        ? { error: value.message, code: value.code }
        : value !== undefined && { value: abridge(value) }),
    });
  }
}

export interface Condition {
  readonly span: Span;
  readonly compiled: Compiled;
}

/** The conjunction of a policy's conditions, each recorded in `entry`. */
export function traceConditions(
  entry: PolicyTrace,
  source: Source,
  conditions: readonly Condition[],
  frame: Frame,
): Truth {
  const recording = conditions.map(({ span, compiled }) => {
    const record: ConditionTrace = {
      text: textOf(source, span),
      line: positionAt(source, span.start).line,
      result: "skipped",
    };
    entry.conditions.push(record);
    return { cost: compiled.cost, run: recorded(compiled.run, record) };
  });
  return junction("&&", recording)(frame);
}

function recorded(run: Run, record: ConditionTrace): Run {
  return (frame) => {
    const truth = truthOf(run(frame));
    Object.assign(
      record,
      isError(truth) ? { result: "unknown", error: truth.message, code: truth.code } : { result: String(truth) },
    );
    return truth;
  };
}

export type Heading = Pick<PolicyTrace, "kind" | "name" | "rule">;

/** Records the vote of a policy or set. */
export function traceVote(
  trace: Trace,
  source: Source,
  span: Span,
  { kind, name, rule }: Heading,
  vote: (entry: PolicyTrace) => Vote,
): Vote {
  const { line } = positionAt(source, span.start);
  // Spelled out, since V8 is very slow to add keys to a spread object.
  const entry: PolicyTrace = {
    kind,
    name,
    rule,
    file: source.file,
    line,
    decision: "NOT_APPLICABLE",
    conditions: [],
    policies: [],
  };
  const outer = trace.current;
  (outer?.policies ?? trace.documents).push(entry);
  trace.current = entry;
  const result = vote(entry);
  trace.current = outer;
  entry.decision = result.decision;
  if (result.error) ({ message: entry.error, code: entry.code } = result.error);
  return result;
}

/** An explanation abridges a text that is longer. */
export const LONGEST_TEXT = 200;
const MOST_VALUES = 60;
const NAMES_A_CREDENTIAL = /passw|secret|token|authorization|cookie|api[-_]?key/i;

function shorten(text: string): string {
  // Masked before it is cut, since half a credential may no longer be recognised.
  const masked = maskCredentials(text.slice(0, 4 * LONGEST_TEXT));
  return masked.length > LONGEST_TEXT ? `${masked.slice(0, LONGEST_TEXT)}…` : masked;
}

const texts = new WeakMap<Span, string>();

function textOf(source: Source, span: Span): string {
  let text = texts.get(span);
  if (text === undefined) {
    text = shorten(source.text.slice(span.start, span.end).replace(/\s*[\r\n]\s*/g, " "));
    texts.set(span, text);
  }
  return text;
}

/** The start of a value, without the credentials that a policy may have written into it. */
function abridge(value: Data, allowance = { values: MOST_VALUES }): Json {
  allowance.values--;
  if (typeof value === "string") return shorten(value);
  if (typeof value !== "object" || value === null) return value ?? null;
  const members: [string, Json][] = [];
  const keys = isArray(value) ? value.keys() : Object.keys(value);
  for (const key of keys) {
    if (allowance.values <= 0) {
      members.push(["…", "…"]);
      break;
    }
    const member = (value as Record<string | number, Data>)[key];
    members.push([String(key), NAMES_A_CREDENTIAL.test(String(key)) ? "***" : abridge(member, allowance)]);
  }
  return isArray(value) ? members.map(([, member]) => member) : Object.fromEntries(members);
}
