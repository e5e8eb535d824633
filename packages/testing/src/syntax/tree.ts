import type { Data, JsonObject, Subscription, Value, Verdict } from "@geosapl/engine";
import type { Algorithm } from "@geosapl/language";

/** A part of a test that a failure can point at. */
export interface Written {
  readonly line: number;
  /** As it was written, on one line. */
  readonly text: string;
}

export type Matcher =
  | { readonly kind: "any" }
  | { readonly kind: "equal"; readonly value: Data }
  /** `value` is absent where the type alone is asked for. */
  | { readonly kind: "scalar"; readonly type: "null" | "text" | "number" | "boolean"; readonly value?: Data }
  | { readonly kind: "array"; readonly items: readonly Matcher[] }
  | { readonly kind: "object"; readonly members: readonly (readonly [string, Matcher])[] }
  | TextMatcher;

export type TextMatcher =
  | { readonly kind: "empty" | "blank"; readonly orNull: boolean }
  | { readonly kind: "same" | "starting" | "ending" | "containing"; readonly part: string; readonly anyCase: boolean }
  | { readonly kind: "compressed" | "regex"; readonly part: string }
  | { readonly kind: "inOrder"; readonly parts: readonly string[] }
  | { readonly kind: "length"; readonly length: number };

/** The calls of a function or attribute that a mock or a count is about. */
export interface CallPattern {
  readonly name: string;
  /** Absent for a function and for an environment attribute. */
  readonly entity?: Matcher;
  readonly args: readonly Matcher[];
}

export interface FunctionMock {
  readonly call: CallPattern;
  readonly result: Value;
}

export interface AttributeMock {
  readonly id: string;
  readonly call: CallPattern;
  /** Absent if it is silent at first. */
  readonly initial?: { readonly value: Value };
}

export interface Report extends Written {
  readonly kind: "report";
  readonly device: JsonObject;
  readonly payload: Data;
}

export type Step =
  | Report
  | (Written & { readonly kind: "emit"; readonly id: string; readonly value: Value })
  | (Written & { readonly kind: "wait"; readonly durationMs: number })
  | (Written & { readonly kind: "down" | "up"; readonly device: JsonObject });

export interface Setting<T> {
  readonly line: number;
  readonly value: T;
}

export interface Given {
  documents?: Setting<{ readonly names: readonly string[]; readonly isUnit: boolean }>;
  algorithm?: Setting<Algorithm>;
  variables?: Setting<JsonObject>;
  secrets?: Setting<JsonObject>;
  configuration?: Setting<string>;
  pdpConfiguration?: Setting<string>;
  startMs?: number;
  readonly functions: FunctionMock[];
  readonly attributes: AttributeMock[];
  readonly reports: Report[];
}

export type DecisionCheck =
  | { readonly part: "decision"; readonly verdict: Verdict }
  | { readonly part: "obligations" | "advice" | "resource"; readonly matcher: Matcher };

export interface ExpectedDecision extends Written {
  readonly checks: readonly DecisionCheck[];
  readonly times: number;
}

export type Expectation =
  | { readonly kind: "unchanged"; readonly line: number }
  | { readonly kind: "one"; readonly decision: ExpectedDecision }
  | { readonly kind: "sequence"; readonly decisions: readonly ExpectedDecision[] };

/** What happens, and what is expected then. The first stage of a scenario has no steps. */
export interface Stage {
  readonly steps: readonly Step[];
  readonly expectation: Expectation;
}

export interface Verification extends Written {
  readonly kind: "function" | "attribute";
  readonly call: CallPattern;
  readonly times: number;
}

export interface ScenarioNode {
  readonly requirement: string;
  readonly name: string;
  readonly line: number;
  /** Its own, laid over its requirement's. */
  readonly given: Given;
  readonly subscription: Subscription;
  readonly stages: readonly Stage[];
  readonly verifications: readonly Verification[];
}
