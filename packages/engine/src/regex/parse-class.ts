import { type CharSet, complement, intersection, union } from "./char-set.ts";
import { letterRange, loneLetter } from "./letter-case.ts";
import { parseEscape } from "./parse-escape.ts";
import { checkDepth, PatternError } from "./pattern-error.ts";
import { codeOf, END, type Scanner } from "./scanner.ts";

const VERTICAL_TAB = 0x0b;

// class: "[" "^"? operand ("&&" operand)* "]", with the "[" at `start` already taken
export function parseClass(scanner: Scanner, start: number, depth: number): CharSet {
  checkDepth(depth, start);
  const negated = scanner.peekRaw() === "^";
  if (negated) scanner.takeRaw();
  const operands = [operand(scanner, start, depth, true)];
  while (!scanner.accept("]")) {
    scanner.takeRaw();
    scanner.takeRaw();
    operands.push(operand(scanner, start, depth, false));
  }
  const set = operands.length === 1 ? operands[0]! : intersection(operands);
  return negated ? complement(set) : set;
}

// operand: (class | range)+
function operand(scanner: Scanner, start: number, depth: number, first: boolean): CharSet {
  const members: CharSet[] = [];
  let nested = 0;
  const opensWithClass = scanner.peek() === "[";
  for (;;) {
    const token = scanner.peek();
    const { index } = scanner;
    if (token === END) throw new PatternError("unclosed character class", start);
    const atOperator = token === "&" && scanner.peekRaw(1) === "&";
    // A "]" that opens the class is an ordinary character.
    const atEnd = atOperator || (token === "]" && !(first && members.length === 0));
    if (atEnd && members.length === 0) throw new PatternError("unsupported && with an empty side", index);
    if (token === "&") {
      // Java groups these in ways that its own documentation does not describe.
      const onlyClasses = nested === members.length;
      const regrouped = !first && (atOperator ? opensWithClass && !onlyClasses : onlyClasses);
      if (regrouped || scanner.isIgnored(scanner.peekRaw(1))) {
        throw new PatternError("unsupported ambiguous & in a character class", index);
      }
    }
    if (atEnd) return members.length === 1 ? members[0]! : union(members);
    if (token === "[") nested++;
    members.push(scanner.accept("[") ? parseClass(scanner, index, depth + 1) : range(scanner));
  }
}

// range: member ("-" member)?
function range(scanner: Scanner): CharSet {
  const { index } = scanner;
  const first = member(scanner, scanner.peekRaw(2) === "-");
  if (typeof first !== "number") return first;
  const isRange = scanner.peek() === "-" && !["[", "]", END].includes(scanner.peekRaw(1));
  if (!isRange) return loneLetter(first, scanner.folding);
  scanner.takeRaw();
  const last = member(scanner, true);
  if (typeof last !== "number" || last < first) throw new PatternError("invalid character range", index);
  return letterRange(first, last, scanner.folding);
}

function member(scanner: Scanner, boundsRange: boolean): number | CharSet {
  const token = scanner.peek();
  const { index } = scanner;
  if (scanner.takeRaw() === END) throw new PatternError("unclosed character class", index);
  if (token !== "\\") return codeOf(token);
  if (!boundsRange || scanner.peekRaw() !== "v") return parseEscape(scanner, index);
  scanner.takeRaw();
  return VERTICAL_TAB;
}
