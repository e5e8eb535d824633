import { type Anchor, textEnd } from "./anchors.ts";
import { ANY, type CharSet } from "./char-set.ts";
import type { Folding } from "./letter-case.ts";
import { PATTERN_LIMITS, PatternError } from "./pattern-error.ts";
import { type ParsedPattern, type Repeat, type Tree, widthOf } from "./tree.ts";

/** What an instruction does before it goes on to `next`. */
export type Operation =
  | "accept" // ends the program, or the body of an atomic group or a lookaround
  | "literal" // reads the code point `value`
  | "set" // reads a member of `set`
  | "anchor" // requires `anchor` to hold
  | "fork" // keeps `other` to try if `next` fails
  | "enter" // begins a round of a repeat whose body can match nothing
  | "leave" // ends that round, and goes to `other` if it read nothing
  | "open" // begins group `value`
  | "close" // ends group `value`
  | "reference" // reads the text of group `value`
  | "atomic" // reads the first match of the body at `other`
  | "ahead" // requires that the body at `other` matches here, or does not, as `wanted` says
  | "behind"; // the same, for a body that ends here and is at most `value` characters long

/** One shape for all operations, which keeps the matcher's loop fast. `next` and `other` index the program. */
export class Instruction {
  readonly operation: Operation;
  next: number;
  other = 0;
  value = 0;
  wanted = true;
  set: CharSet = ANY;
  anchor: Anchor = textEnd;
  folding: Folding = "none";

  constructor(operation: Operation, next: number) {
    this.operation = operation;
    this.next = next;
  }
}

export interface Program {
  readonly instructions: readonly Instruction[];
  readonly start: number;
  /** The highest number of a group that a backreference reads; 0 without backreferences. */
  readonly groups: number;
}

const ACCEPT = 0;

/** Builds from the end backwards, so that each part knows what follows it. */
export function buildProgram({ tree, referenced }: ParsedPattern): Program {
  const instructions = [new Instruction("accept", ACCEPT)];
  let size = 0;
  let outermostRepeat: Repeat | undefined;

  function add(operation: Operation, next: number, fields?: Partial<Instruction>): number {
    return instructions.push(Object.assign(new Instruction(operation, next), fields)) - 1;
  }

  function build(part: Tree, next: number): number {
    if (++size > PATTERN_LIMITS.size) {
      throw new PatternError(`repeats that expand to over ${PATTERN_LIMITS.size} parts`, outermostRepeat?.index ?? 0);
    }
    switch (part.kind) {
      case "literal":
        return add("literal", next, { value: part.code });
      case "set":
        return add("set", next, { set: part.set });
      case "anchor":
        return add("anchor", next, { anchor: part.anchor });
      case "sequence":
        return part.parts.reduceRight((rest, item) => build(item, rest), next);
      case "choice":
        return part.parts.map((item) => build(item, next)).reduceRight((other, first) => add("fork", first, { other }));
      case "capture":
        if (!referenced.has(part.group)) return build(part.body, next);
        return add("open", build(part.body, add("close", next, { value: part.group })), { value: part.group });
      case "reference":
        return add("reference", next, { value: part.group, folding: part.folding });
      case "atomic":
        return add("atomic", next, { other: build(part.body, ACCEPT) });
      case "ahead":
        return add("ahead", next, { other: build(part.body, ACCEPT), wanted: part.wanted });
      case "behind": {
        // A small integer, as one Infinity would make the runtime box `value` in every instruction.
        const value = Math.min(widthOf(part.body).max, 2 ** 30 - 1) | 0;
        return add("behind", next, { other: build(part.body, ACCEPT), wanted: part.wanted, value });
      }
      case "repeat": {
        outermostRepeat ??= part;
        const start = buildRepeat(part, next);
        if (outermostRepeat === part) outermostRepeat = undefined;
        return start;
      }
    }
  }

  function buildRepeat({ body, min, max, lazy, endsEarly }: Repeat, exit: number): number {
    const canBeEmpty = widthOf(body).min === 0;
    const round = (next: number): number =>
      canBeEmpty ? add("enter", build(body, add("leave", next, { other: exit }))) : build(body, next);
    const ways = (more: number): Partial<Instruction> =>
      lazy ? { next: exit, other: more } : { next: more, other: exit };

    let start = exit;
    let required = min;
    if (max === Infinity) {
      start = add("fork", exit);
      const loop = round(start);
      Object.assign(instructions[start]!, ways(loop));
      // The loop's body serves as the last required round, or nested + would double in size at each level.
      if (required > 0 && (endsEarly || !canBeEmpty)) {
        start = loop;
        required--;
      }
    } else {
      for (let count = min; count < max; count++) start = add("fork", exit, ways(round(start)));
    }
    for (; required > 0; required--) start = endsEarly ? round(start) : build(body, start);
    return start;
  }

  return { start: build(tree, ACCEPT), instructions, groups: Math.max(0, ...referenced) };
}
