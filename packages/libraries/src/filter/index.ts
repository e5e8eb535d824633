import { defineFunction, defineLibrary, type Library, param, type Parameter } from "@geosapl/engine";

const MOST_REPLACEMENTS = 10_000;
const LONGEST_MASK = 10_000_000;

function count(name: string, description: string): Parameter<number> & { presence: "optional" } {
  const integer = param.integer(name, description);
  return param.optional({
    ...integer,
    read(value, stable) {
      const read = integer.read(value, stable);
      if (read < 0) throw new Error("expected a count, got a negative number");
      return read;
    },
  });
}

const blacken = defineFunction({
  name: "blacken",
  description:
    "Masks a text but for its ends. Counts are UTF-16 units. If the ends cover the whole text, it comes back unmasked. " +
    `A mask has at most ${MOST_REPLACEMENTS} replacements and ${LONGEST_MASK} characters.`,
  parameters: [
    param.text("text", "The text to mask."),
    count("left", "How many characters stay at the start. The default is 0."),
    count("right", "How many characters stay at the end. The default is 0."),
    param.optional(param.text("replacement", 'What stands for each hidden character. The default is "X".')),
    count("length", "A fixed number of replacements, which hides the text's length too."),
  ],
  examples: [
    { expression: '"HH-GS 4326" |- filter.blacken(2)', result: "HHXXXXXXXX" },
    { expression: 'filter.blacken("+49 40 555 0199", 3, 2, "*", 4)', result: "+49****99" },
  ],
  run(text, left = 0, right = 0, replacement = "X", length = text.length - left - right) {
    if (left + right >= text.length) return text;
    if (length > MOST_REPLACEMENTS) throw new Error(`more than ${MOST_REPLACEMENTS} replacements`);
    if (length * replacement.length > LONGEST_MASK) throw new Error(`a mask of more than ${LONGEST_MASK} characters`);
    return text.slice(0, left) + replacement.repeat(length) + text.slice(text.length - right);
  },
});

const replace = defineFunction({
  name: "replace",
  description: "Gives `replacement` in place of the value.",
  parameters: [param.any("value", "The value to hide."), param.any("replacement", "What stands in its place.")],
  examples: [{ expression: '{"driver": "d7"} |- { @.driver : filter.replace(null) }', result: { driver: null } }],
  run: (_value, replacement) => replacement,
});

const remove = defineFunction({
  name: "remove",
  description: "Gives `undefined`, which removes the value from its array or object.",
  parameters: [param.any("value", "The value to remove.")],
  examples: [{ expression: '{"id": 7, "lat": 53.5} |- { @.lat : filter.remove }', result: { id: 7 } }],
  run: () => undefined,
});

export const filter: Library = defineLibrary({
  name: "filter",
  description: "Hides parts of a value, mostly in a `transform` clause after the filter operator `|-`.",
  functions: [blacken, replace, remove],
  returnsOwnedJson: true,
  hasPureFunctions: true,
});
