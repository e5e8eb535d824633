import { type Data, getKey, isArray, isObject } from "@geosapl/engine";
import type { BinaryOperator, LogicalOperator, Span, UnaryOperator } from "@geosapl/language";

/** In the document, or a path in pdp.json. */
export type Place = Span | readonly (string | number)[];

/** What can be known of a value before there is a subscription. */
export interface Fact {
  /** Where it is written. */
  readonly place: Place;
  /** Present for a literal, for what is folded from literals, and for all that comes from pdp.json. */
  readonly value?: Data;
  /** Present for an object or array that the document spells out. */
  readonly members?: ReadonlyMap<string, Fact>;
  readonly isList?: boolean;
  /** The fixed start and end of a text whose middle is computed. */
  readonly ends?: readonly [start: string, end: string];
  /** Present if it is a part of the subscription and nothing else, such as `resource.id`. */
  readonly input?: string;
  /** The parts of the subscription that it is made of. */
  readonly inputs: ReadonlySet<string>;
  /** The attributes that it is made of. */
  readonly reads: ReadonlySet<Use>;
  /** It is in metres, by its name or by the function that gave it. */
  readonly isMetres?: boolean;
  /** Present if it is the result of a function and nothing else. */
  readonly call?: Use;
  /** How it is computed, where lint can do the same. */
  readonly formula?: Formula;
}

export type Formula =
  | { readonly kind: "attribute"; readonly use: Use }
  | { readonly kind: "key"; readonly base: Fact; readonly key: string }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Fact }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: Fact; readonly right: Fact }
  | { readonly kind: "logical"; readonly operator: LogicalOperator; readonly operands: readonly Fact[] };

/** A call of a function or an attribute. */
export interface Use {
  /** With imports resolved. */
  readonly name: string;
  readonly span: Span;
  readonly entity: Fact | undefined;
  readonly args: readonly Fact[];
  /** Equal for two attributes that ask for the same thing. */
  readonly subject: string;
  /** An attribute as it is written, with its entity and arguments and without spaces. */
  readonly text: string;
  /** The parts of the subscription that a condition around it holds to a pattern or a list. */
  readonly checked: ReadonlySet<string>;
}

/** A value of which only the ingredients are known. */
export function madeOf(place: Place, parts: readonly Fact[] = []): Fact {
  const inputs = new Set(parts.flatMap((part) => [...part.inputs]));
  return { place, inputs, reads: new Set(parts.flatMap((part) => [...part.reads])) };
}

const METRES = /[a-z](?:M|_m)$|(?:^m|_m|M)et(?:re|er)s$/;

export function named(fact: Fact, name: string): Fact {
  return METRES.test(name) ? { ...fact, isMetres: true } : fact;
}

/** A member, or undefined if it is known that there is none. */
export function memberOf(fact: Fact | undefined, key: string): Fact | undefined {
  if (!fact || fact.members) return fact?.members?.get(key);
  const { place, value, input } = fact;
  if (input !== undefined) {
    const path = `${input}.${key}`;
    return { ...madeOf(place), input: path, inputs: new Set([path]) };
  }
  if (value === undefined) {
    return fact.ends ? undefined : { ...madeOf(place, [fact]), formula: { kind: "key", base: fact, key } };
  }
  const member = isArray(value) ? value[Number(key)] : isObject(value) ? getKey(value, key) : undefined;
  if (member === undefined) return undefined;
  return { ...madeOf("start" in place ? place : [...place, isArray(value) ? Number(key) : key]), value: member };
}

/** The members that are known, with their keys. */
export function membersOf(fact: Fact): [string, Fact][] {
  if (fact.members) return [...fact.members];
  const keys = isObject(fact.value) || isArray(fact.value) ? Object.keys(fact.value) : [];
  return keys.map((key) => [key, memberOf(fact, key) ?? madeOf(fact.place)]);
}

export function isList(fact: Fact): boolean {
  return fact.isList === true || isArray(fact.value);
}

/** The items of an array, or else the value alone. */
export function oneOrMany(fact: Fact | undefined): Fact[] {
  if (!fact) return [];
  return isList(fact) ? membersOf(fact).map(([, item]) => item) : [fact];
}

export function textOf(fact: Fact | undefined): string | undefined {
  return typeof fact?.value === "string" ? fact.value : undefined;
}

export function endsOf(fact: Fact): readonly [start: string, end: string] {
  const { value } = fact;
  return typeof value === "string" || typeof value === "number" ? [`${value}`, `${value}`] : (fact.ends ?? ["", ""]);
}

/** A chain of variables could double a text at each step. */
const LONGEST_TEXT = 4096;

export function joinTexts(place: Place, left: Fact, right: Fact): Fact {
  const [[leftStart, leftEnd], [rightStart, rightEnd]] = [endsOf(left), endsOf(right)];
  const [isLeftFixed, isRightFixed] = [left.value !== undefined, right.value !== undefined];
  const start = (isLeftFixed ? leftStart + rightStart : leftStart).slice(0, LONGEST_TEXT);
  const end = (isRightFixed ? leftEnd + rightEnd : rightEnd).slice(-LONGEST_TEXT);
  return {
    ...madeOf(place, [left, right]),
    ...(isLeftFixed && isRightFixed ? { value: start } : { ends: [start, end] }),
  };
}
