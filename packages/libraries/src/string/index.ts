import { type Data, defineFunction, defineLibrary, type FunctionDefinition } from "@geosapl/engine";
import { type Library, param, type Parameter } from "@geosapl/engine";
import { bounded, join, MAX_COUNT, padding, repeat, replace, reverse, substring } from "./build.ts";
import { equalsIgnoreCase } from "./letter-case.ts";
import { indexOf, lastIndexOf } from "./search.ts";
import { trim, trimEnd, trimStart } from "./whitespace.ts";

function define<const P extends readonly Parameter[]>(
  name: string,
  description: string,
  parameters: P,
  [args, result]: readonly [args: string, result: Data],
  run: FunctionDefinition<P>["run"],
): FunctionDefinition {
  const examples = [{ expression: `string.${name}(${args})`, result }];
  return defineFunction({ name, description, parameters, examples, run });
}

const subject = param.text("text");
const one = [subject] as const;
const searching = [subject, param.text("part")] as const;
const replacing = [subject, param.text("target", "Not empty."), param.text("replacement")] as const;
const padded = [
  subject,
  param.integer("length", `At most ${MAX_COUNT}.`),
  param.text("character", "One UTF-16 unit."),
] as const;
const start = param.integer("start", "From 0 to the length of the text.");

export const stringLibrary: Library = defineLibrary({
  name: "string",
  description:
    "Functions of text. Arguments are literal text, never patterns, and case matters. Lengths and positions count " +
    "UTF-16 units from 0, so most emoji count as two. No-break spaces and the byte order mark are not whitespace.",
  returnsOwnedJson: true,
  hasPureFunctions: true,
  functions: [
    define("length", "The number of UTF-16 units.", one, ['"depot"', 5], (text) => text.length),
    define("isEmpty", "Whether the length is 0.", one, ['" "', false], (text) => text === ""),
    define(
      "isBlank",
      "Whether the text is empty or all whitespace.",
      one,
      ['" "', true],
      (text) => trimStart(text) === "",
    ),
    define("toLowerCase", "The text in small letters, whatever the locale.", one, ['"Gate B"', "gate b"], (text) =>
      bounded(text.toLowerCase()),
    ),
    define("toUpperCase", "The text in capitals, whatever the locale.", one, ['"Straße"', "STRASSE"], (text) =>
      bounded(text.toUpperCase()),
    ),
    define(
      "equalsIgnoreCase",
      "Whether two texts differ at most in case, letter by letter: `ß` is not `SS`. The Turkish `ı` and `İ` equal `i`.",
      [param.text("first"), param.text("second")],
      ['"Driver", "DRIVER"', true],
      equalsIgnoreCase,
    ),
    define(
      "trim",
      "Removes whitespace, and control characters below U+0020, from both ends.",
      one,
      ['" yard "', "yard"],
      trim,
    ),
    define("trimStart", "Removes whitespace from the start.", one, ['" yard "', "yard "], (text) => trimStart(text)),
    define("trimEnd", "Removes whitespace from the end.", one, ['" yard "', " yard"], (text) => trimEnd(text)),
    define(
      "contains",
      "Whether the part occurs in the text.",
      searching,
      ['"north gate", "gate"', true],
      (text, part) => indexOf(text, part) >= 0,
    ),
    define(
      "startsWith",
      "Whether the text starts with the part.",
      searching,
      ['"truck-7", "truck-"', true],
      (text, part) => text.startsWith(part),
    ),
    define("endsWith", "Whether the text ends with the part.", searching, ['"yard.kml", ".kml"', true], (text, part) =>
      text.endsWith(part),
    ),
    define("indexOf", "Where the part first starts, or -1.", searching, ['"eu/de/yard", "/"', 2], indexOf),
    define("lastIndexOf", "Where the part last starts, or -1.", searching, ['"eu/de/yard", "/"', 5], lastIndexOf),
    define("substring", "The text from a position on.", [subject, start], ['"truck-7", 6', "7"], (text, from) =>
      substring(text, from, text.length),
    ),
    define(
      "substringRange",
      "The text from `start` up to, but without, `end`.",
      [subject, start, param.integer("end", "From `start` to the length of the text.")],
      ['"eu/de/yard", 3, 5', "de"],
      substring,
    ),
    define(
      "concat",
      "The texts, one after another.",
      [param.rest(param.text("texts"))],
      ['"truck", "-", "7"', "truck-7"],
      (texts) => join(texts, ""),
    ),
    define(
      "join",
      "The items, with the delimiter between each two.",
      [param.array("items", "Strings only."), param.text("delimiter")],
      ['["eu", "de"], "/"', "eu/de"],
      join,
    ),
    define(
      "replace",
      "Replaces each occurrence of the target, from left to right.",
      replacing,
      ['"eu/de/yard", "/", "."', "eu.de.yard"],
      (text, target, replacement) => replace(text, target, replacement, Infinity),
    ),
    define(
      "replaceFirst",
      "Replaces the first occurrence of the target.",
      replacing,
      ['"eu/de/yard", "/", ":"', "eu:de/yard"],
      (text, target, replacement) => replace(text, target, replacement, 1),
    ),
    define(
      "leftPad",
      "Fills the text up to a length, at its start. A longer text stays as it is.",
      padded,
      ['"7", 3, "0"', "007"],
      (text, length, character) => padding(text, length, character) + text,
    ),
    define(
      "rightPad",
      "Fills the text up to a length, at its end. A longer text stays as it is.",
      padded,
      ['"B", 3, "."', "B.."],
      (text, length, character) => text + padding(text, length, character),
    ),
    define(
      "repeat",
      "The text, a number of times.",
      [subject, param.integer("count", `From 0 to ${MAX_COUNT}.`)],
      ['"ab", 3', "ababab"],
      repeat,
    ),
    define("reverse", "The code points in reverse order.", one, ['"yard"', "dray"], reverse),
  ],
});
