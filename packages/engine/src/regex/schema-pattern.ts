import { ANY } from "./char-set.ts";
import { runProgram } from "./matcher.ts";
import { parseEcma } from "./parse-ecma.ts";
import { parseJava } from "./parse-java.ts";
import { checkLength } from "./pattern-error.ts";
import type { Pattern } from "./pattern.ts";
import { buildProgram } from "./program.ts";
import type { Tree } from "./tree.ts";

const ANY_PREFIX: Tree = {
  kind: "repeat",
  body: { kind: "set", set: ANY },
  min: 0,
  max: Infinity,
  lazy: true,
  endsEarly: false,
  index: 0,
};

/**
 * JSON Schema's `pattern` keyword: a search anywhere in the text, in ECMA-262's syntax or, failing that, in Java's.
 * Throws a `PatternError`.
 */
export function compileSchemaPattern(source: string): Pattern {
  checkLength(source);
  const { tree, referenced } = parseEcma(source) ?? parseJava(source, true);
  const program = buildProgram({ tree: { kind: "sequence", parts: [ANY_PREFIX, tree] }, referenced });
  return { matches: (text, budget) => runProgram(program, text, budget) };
}
