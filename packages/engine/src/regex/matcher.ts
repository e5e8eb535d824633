import { previousIndex, unitsOf } from "./char-set.ts";
import { DeadEnds } from "./dead-ends.ts";
import { fold } from "./letter-case.ts";
import { Exhausted, type MatchBudget, Meter } from "./meter.ts";
import type { Instruction, Program } from "./program.ts";

const FAILED = -1;
/** As the end that a run must reach: any will do. */
const ANYWHERE = -1;
/** Most matches are over sooner, and never pay for remembering dead ends. */
const RETRIES_BEFORE_REMEMBERING = 256;

// An entry of the trail is three integers, one of:
//   fork, place, empty rounds    a way not yet tried
//   DEAD_END, fork, place        both ways have failed if backtracking gets here
//   RESTORE, slot, value         undoes a write to the captures
const DEAD_END = -1;
const RESTORE = -2;
const ENTRY = 3;
const LONGEST_TRAIL = ENTRY * 2 ** 22;
/** Shared, as a match runs to its end before the next begins. */
const SHORT_TRAIL = new Int32Array(ENTRY * 2 ** 10);

/** A group's slots: where it was last opened, and the start and end of its last complete match. */
const SLOTS = 3;
const NO_CAPTURES = new Int32Array(0);

/** Whether the program matches from the start of the text; `undefined` if the budget does not allow an answer. */
export function runProgram(program: Program, text: string, budget: MatchBudget): boolean | undefined {
  if (budget.matchMsLeft <= 0) return undefined;
  const meter = new Meter(budget);
  try {
    return new Matcher(program, text, meter).run(program.start, 0, ANYWHERE) !== FAILED;
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  } finally {
    meter.settle();
  }
}

/**
 * Backtracks in the order Java does, but on a trail of its own instead of the call stack,
 * and does not search twice from a fork and place that have failed. That makes nested repeats linear in the text.
 */
class Matcher {
  readonly #instructions: readonly Instruction[];
  readonly #text: string;
  readonly #meter: Meter;
  readonly #captures: Int32Array;
  #trail = SHORT_TRAIL;
  #top = 0;
  #retries = 0;
  #deadEnds: DeadEnds | undefined;

  constructor({ instructions, groups }: Program, text: string, meter: Meter) {
    this.#instructions = instructions;
    this.#text = text;
    this.#meter = meter;
    this.#captures = groups === 0 ? NO_CAPTURES : new Int32Array(SLOTS * (groups + 1)).fill(FAILED);
    meter.spend(groups);
  }

  /** Where the first match from instruction `start` and place `from` ends. It recurses only as deep as groups nest. */
  run(start: number, from: number, end: number): number {
    const instructions = this.#instructions;
    const text = this.#text;
    const meter = this.#meter;
    const floor = this.#top;
    // A failure says nothing of later visits if it may be due to the captures or to a lookbehind's end.
    const remembers = end === ANYWHERE && this.#captures === NO_CAPTURES;
    let current = start;
    let at = from;
    /** How many of the enclosing repeats have read nothing in their present round. */
    let emptyRounds = 0;

    for (;;) {
      meter.spend(1);
      const instruction = instructions[current]!;
      let next = instruction.next;
      let reached = at;
      switch (instruction.operation) {
        case "literal":
          reached =
            at < text.length && text.codePointAt(at) === instruction.value ? at + unitsOf(instruction.value) : FAILED;
          break;
        case "set": {
          const code = at < text.length ? text.codePointAt(at)! : FAILED;
          reached = code !== FAILED && instruction.set.admits(code, meter) ? at + unitsOf(code) : FAILED;
          break;
        }
        case "fork":
          if (remembers && emptyRounds === 0 && this.#deadEnds?.has(current, at)) reached = FAILED;
          else this.#push(current, at, emptyRounds);
          break;
        case "anchor":
          if (!instruction.anchor(text, at, meter)) reached = FAILED;
          break;
        case "accept":
          if (end === ANYWHERE || at === end) {
            // As in Java, what a finished body captured stays captured.
            this.#top = floor;
            return at;
          }
          reached = FAILED;
          break;
        case "enter":
          emptyRounds++;
          break;
        case "leave":
          if (emptyRounds > 0) {
            emptyRounds--;
            next = instruction.other;
          }
          break;
        default:
          reached = this.#runGroupOperation(instruction, at);
      }

      if (reached !== FAILED) {
        if (reached !== at) emptyRounds = 0;
        at = reached;
        current = next;
        continue;
      }

      if (!this.#unwind(floor)) return FAILED;
      const fork = this.#trail[this.#top]!;
      at = this.#trail[this.#top + 1]!;
      emptyRounds = this.#trail[this.#top + 2]!;
      current = instructions[fork]!.other;
      if (remembers && emptyRounds === 0 && ++this.#retries > RETRIES_BEFORE_REMEMBERING)
        this.#push(DEAD_END, fork, at);
    }
  }

  #runGroupOperation(instruction: Instruction, at: number): number {
    const slot = instruction.value * SLOTS;
    switch (instruction.operation) {
      case "open":
        this.#capture(slot, at);
        return at;
      case "close":
        this.#capture(slot + 1, this.#captures[slot]!);
        this.#capture(slot + 2, at);
        return at;
      case "reference":
        return this.#readAgain(instruction, this.#captures[slot + 1]!, this.#captures[slot + 2]!, at);
      case "ahead":
        return (this.run(instruction.other, at, ANYWHERE) !== FAILED) === instruction.wanted ? at : FAILED;
      case "behind":
        return this.#matchesBehind(instruction, at) === instruction.wanted ? at : FAILED;
      default:
        return this.run(instruction.other, at, ANYWHERE);
    }
  }

  #matchesBehind({ other: body, value: longest }: Instruction, at: number): boolean {
    for (let from = at, length = 0; from >= 0 && length <= longest; from = previousIndex(this.#text, from), length++) {
      if (this.run(body, from, at) !== FAILED) return true;
    }
    return false;
  }

  #readAgain({ folding }: Instruction, start: number, end: number, from: number): number {
    const text = this.#text;
    if (start === FAILED || from + end - start > text.length) return FAILED;
    let at = from;
    for (let source = start; source < end;) {
      this.#meter.spend(1);
      const wanted = text.codePointAt(source)!;
      const found = text.codePointAt(at);
      if (found === undefined || (found !== wanted && fold(found, folding) !== fold(wanted, folding))) return FAILED;
      source += unitsOf(wanted);
      at += unitsOf(found);
    }
    return at;
  }

  #capture(slot: number, value: number): void {
    this.#push(RESTORE, slot, this.#captures[slot]!);
    this.#captures[slot] = value;
  }

  /** Takes entries off the trail, down to and including the latest way not yet tried, if there is one. */
  #unwind(floor: number): boolean {
    const trail = this.#trail;
    while (this.#top > floor) {
      const top = (this.#top -= ENTRY);
      const kind = trail[top]!;
      if (kind >= 0) return true;
      this.#meter.spend(1);
      if (kind === RESTORE) this.#captures[trail[top + 1]!] = trail[top + 2]!;
      else (this.#deadEnds ??= new DeadEnds(this.#text.length)).add(trail[top + 1]!, trail[top + 2]!);
    }
    return false;
  }

  #push(first: number, second: number, third: number): void {
    const top = this.#top;
    if (top === this.#trail.length) this.#growTrail();
    this.#trail[top] = first;
    this.#trail[top + 1] = second;
    this.#trail[top + 2] = third;
    this.#top = top + ENTRY;
  }

  #growTrail(): void {
    if (this.#trail.length >= LONGEST_TRAIL) throw new Exhausted();
    const longer = new Int32Array(this.#trail.length * 4);
    longer.set(this.#trail);
    this.#trail = longer;
  }
}
