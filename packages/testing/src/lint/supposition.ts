// Works out a policy's conditions with values that are supposed for some attributes, by the engine's own operators.
// A part that lint cannot work out, such as `subject.role == "admin"`, is open: it is tried as true and as false.
import { applyBinary, applyUnary, ErrorValue, getKey, isError, isObject } from "@geosapl/engine";
import type { Data, Value } from "@geosapl/engine";
import type { Fact, Formula, Use } from "./fact.ts";
import type { Ruling } from "./survey.ts";

export const OPEN = Symbol("open");
type Known = Value | typeof OPEN;
type Truth = boolean | ErrorValue;

/** What each attribute is supposed to be. */
export type Supposition = (use: Use) => Known;

export interface Outcome {
  /** A permit applies, or a ban does not. An error does neither. */
  readonly letsIn: boolean;
  /** Of each condition. */
  readonly truths: readonly Truth[];
}

/** Further open parts are taken to be as the last of these. */
const MOST_OPEN_PARTS = 6;
/** A chain of variables or operators can be longer than the stack. What lies deeper is open. */
const MOST_DEPTH = 200;
const NO_TRUTH = new ErrorValue("expected true or false");

/** One row for each way that the open parts can turn out, with an outcome for each supposition. */
export function outcomesOf({ effect, conditions }: Ruling, suppositions: readonly Supposition[]): Outcome[][] {
  const openParts = new Map<Fact, number>();
  const rows: Outcome[][] = [];
  // The open parts are found on the way, so the first row tells how many rows there are.
  for (let choice = 0; choice < 2 ** Math.min(openParts.size, MOST_OPEN_PARTS); choice++) {
    const choose = (part: Fact): boolean => {
      if (!openParts.has(part)) openParts.set(part, Math.min(openParts.size, MOST_OPEN_PARTS - 1));
      return ((choice >> openParts.get(part)!) & 1) === 1;
    };
    rows.push(
      suppositions.map((supposition) => {
        const evaluation = new Evaluation(supposition, choose);
        const truths = conditions.map(({ fact }) => evaluation.truthOf(fact, 0));
        return { letsIn: join(truths, false) === (effect === "PERMIT"), truths };
      }),
    );
  }
  return rows;
}

/** The ruling with only the conditions that read such an attribute. The others are taken to be true. */
export function narrowedTo({ effect, conditions }: Ruling, matches: (use: Use) => boolean): Ruling {
  return { effect, conditions: conditions.filter(({ fact }) => [...fact.reads].some(matches)) };
}

export function readsOf({ conditions }: Ruling): Set<Use> {
  return new Set(conditions.flatMap(({ fact }) => [...fact.reads]));
}

/** `dominant` wins over an error: true for "or", and false for "and". */
function join(truths: readonly Truth[], dominant: boolean): Truth {
  return truths.includes(dominant) ? dominant : (truths.find(isError) ?? !dominant);
}

class Evaluation {
  /** Variables that each name the one before twice would otherwise double the work at each step. */
  readonly #values = new Map<Fact, Known>();

  constructor(
    private readonly supposition: Supposition,
    private readonly choose: (part: Fact) => boolean,
  ) {}

  truthOf(fact: Fact, depth: number): Truth {
    const value = this.#valueOf(fact, depth);
    if (value === OPEN) return this.choose(fact);
    return typeof value === "boolean" ? value : NO_TRUTH;
  }

  #valueOf(fact: Fact, depth: number): Known {
    if ("value" in fact) return fact.value;
    if (depth > MOST_DEPTH || (fact.reads.size === 0 && fact.inputs.size > 0)) return OPEN;
    if (!this.#values.has(fact)) {
      this.#values.set(fact, fact.formula ? this.#compute(fact.formula, depth + 1) : this.#list(fact, depth + 1));
    }
    return this.#values.get(fact);
  }

  #list({ members, isList }: Fact, depth: number): Known {
    return members && isList ? this.#apply([...members.values()], depth, (items) => items) : OPEN;
  }

  #compute(formula: Formula, depth: number): Known {
    switch (formula.kind) {
      case "attribute":
        return this.supposition(formula.use);
      case "key":
        return this.#apply([formula.base], depth, ([base]) => (isObject(base) ? getKey(base, formula.key) : OPEN));
      case "unary":
        return this.#apply([formula.operand], depth, ([operand]) => applyUnary(formula.operator, operand));
      case "binary": {
        const { operator, left, right } = formula;
        return this.#apply([left, right], depth, ([first, second]) => applyBinary(operator, first, second));
      }
      case "logical": {
        const truths = formula.operands.map((operand) => this.truthOf(operand, depth));
        return join(truths, formula.operator.startsWith("|"));
      }
    }
  }

  #apply(operands: readonly Fact[], depth: number, compute: (values: Data[]) => Known): Known {
    const values = operands.map((operand) => this.#valueOf(operand, depth));
    const error = values.find((value) => value !== OPEN && isError(value));
    return error ?? (values.includes(OPEN) ? OPEN : compute(values as Data[]));
  }
}
