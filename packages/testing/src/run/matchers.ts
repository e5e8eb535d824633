import { compilePattern, type Data, type Decision, equals, isArray, isNumber, isObject, LIMITS } from "@geosapl/engine";
import type { CallPattern, DecisionCheck, Matcher, TextMatcher } from "../syntax/tree.ts";

/** One call of a function or attribute. */
export interface Call {
  readonly name: string;
  /** The engine never calls an attribute on `undefined`. */
  readonly entity?: Data;
  readonly args: readonly Data[];
}

const IS_OF_TYPE = {
  null: (value: Data) => value === null,
  text: (value: Data) => typeof value === "string",
  number: isNumber,
  boolean: (value: Data) => typeof value === "boolean",
};

function matches(matcher: Matcher, value: Data): boolean {
  switch (matcher.kind) {
    case "any":
      return true;
    case "equal":
      return equals(matcher.value, value);
    case "scalar":
      return IS_OF_TYPE[matcher.type](value) && (matcher.value === undefined || equals(matcher.value, value));
    case "array":
      return isArray(value) && eachFindsItsOwn(matcher.items, value);
    case "object":
      return (
        isObject(value) &&
        matcher.members.every(([key, inner]) => Object.hasOwn(value, key) && matches(inner, value[key]))
      );
    default:
      if (value === null) return "orNull" in matcher && matcher.orNull;
      return typeof value === "string" && matchesText(matcher, value);
  }
}

/** A bipartite matching: a loose matcher gives up its item to a strict one, if it can take another. */
function eachFindsItsOwn(matchers: readonly Matcher[], items: readonly Data[]): boolean {
  const fitting = matchers.map((matcher) => [...items.keys()].filter((index) => matches(matcher, items[index])));
  const holders = new Map<number, readonly number[]>();
  const claim = (choices: readonly number[], tried: Set<number>): boolean => {
    const isGivenUp = (index: number): boolean => !tried.has(index) && claim(holders.get(index)!, tried.add(index));
    const found = choices.find((index) => !holders.has(index)) ?? choices.find(isGivenUp);
    if (found !== undefined) holders.set(found, choices);
    return found !== undefined;
  };
  return fitting.every((choices) => claim(choices, new Set()));
}

function matchesText(matcher: TextMatcher, text: string): boolean {
  const folded = (each: string): string => ("anyCase" in matcher && matcher.anyCase ? each.toLowerCase() : each);
  const compressed = (each: string): string => each.trim().replace(/\s+/g, " ");
  switch (matcher.kind) {
    case "empty":
      return text === "";
    case "blank":
      return text.trim() === "";
    case "same":
      return folded(text) === folded(matcher.part);
    case "starting":
      return folded(text).startsWith(folded(matcher.part));
    case "ending":
      return folded(text).endsWith(folded(matcher.part));
    case "containing":
      return folded(text).includes(folded(matcher.part));
    case "compressed":
      return compressed(text) === compressed(matcher.part);
    case "length":
      return text.length === matcher.length;
    case "inOrder":
      return holdsInOrder(text, matcher.parts);
    case "regex": {
      const result = compilePattern(matcher.part).matches(text, { matchMsLeft: LIMITS.matchMs });
      if (result === undefined) throw new Error(`a regular expression took longer than ${LIMITS.matchMs} ms`);
      return result;
    }
  }
}

function holdsInOrder(text: string, parts: readonly string[]): boolean {
  let offset = 0;
  return parts.every((part) => {
    const found = text.indexOf(part, offset);
    offset = found + part.length;
    return found >= 0;
  });
}

export function matchesCall({ name, entity, args }: CallPattern, call: Call): boolean {
  return (
    name === call.name &&
    (entity ? call.entity !== undefined && matches(entity, call.entity) : call.entity === undefined) &&
    args.length === call.args.length &&
    args.every((matcher, index) => matches(matcher, call.args[index]))
  );
}

/** The most exact of the mocks that fit, and of equals the first. */
export function bestMock<M extends { readonly call: CallPattern }>(mocks: readonly M[], call: Call): M | undefined {
  return mocks
    .filter((mock) => matchesCall(mock.call, call))
    .sort((first, second) => exactness(second.call) - exactness(first.call))[0];
}

function exactness({ entity, args }: CallPattern): number {
  const all = entity ? [entity, ...args] : args;
  return all.reduce((sum, { kind }) => sum + (kind === "any" ? 0 : kind === "equal" ? 2 : 1), 0);
}

export function passes(check: DecisionCheck, decision: Decision): boolean {
  if (check.part === "decision") return decision.decision === check.verdict;
  const { part, matcher } = check;
  if (part !== "resource") return decision[part]?.some((each) => matches(matcher, each)) ?? false;
  return (decision.resource !== undefined || matcher.kind === "equal") && matches(matcher, decision.resource);
}
