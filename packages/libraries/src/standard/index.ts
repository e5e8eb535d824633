import { type Data, defineFunction, defineLibrary, describeType, isArray, isError, isObject } from "@geosapl/engine";
import { type Library, param, type Parameter, toText, type Value } from "@geosapl/engine";
import { bounded, checkLength } from "../string/build.ts";

function lengthOf(value: Data): number {
  if (typeof value === "string" || isArray(value)) return value.length;
  if (isObject(value)) return Object.keys(value).length;
  throw new Error(`expected a string, an array or an object, got ${describeType(value)}`);
}

/** Containers share their members, so a small one can be huge as text: refuse it before it is written. */
function checkWrittenLength(root: Data): void {
  let atLeast = 0;
  const visit = (value: Data): void => {
    if (isArray(value)) value.forEach(visit);
    else if (isObject(value)) Object.entries(value).forEach(visit);
    else checkLength((atLeast += toText(value ?? null).length));
  };
  visit(root);
}

const guarded: Parameter<Value> = { ...param.any("value", "An expression that may fail."), takesErrors: true };

export const standardLibrary: Library = defineLibrary({
  name: "standard",
  description: "Functions of values of any type: their size, their text, and a fallback for errors.",
  returnsOwnedJson: true,
  hasPureFunctions: true,
  functions: [
    defineFunction({
      name: "length",
      description: "The number of items in an array, keys in an object, or UTF-16 units in a text.",
      parameters: [param.any("value", "An array, an object or a text.")],
      examples: [
        { expression: 'standard.length(["yard", "depot"])', result: 2 },
        { expression: 'standard.length({ "gate": 4 })', result: 1 },
      ],
      run: lengthOf,
    }),
    defineFunction({
      name: "toString",
      description: 'A text as it is, `undefined` as "undefined", and any other value as compact JSON.',
      parameters: [param.any("value")],
      examples: [
        { expression: "standard.toString(7.50)", result: "7.5" },
        { expression: "standard.toString([1, true])", result: "[1,true]" },
      ],
      run(value) {
        checkWrittenLength(value);
        return bounded(toText(value));
      },
    }),
    defineFunction({
      name: "onErrorMap",
      description:
        "The value, or the fallback if the value is an error. `undefined` is not an error, and an attribute's first " +
        "value is still waited for. A failing source gets the fallback too, so choose one that does not permit.",
      parameters: [
        guarded,
        { ...guarded, name: "fallback", description: "If it fails, that counts only when it is used." },
      ],
      examples: [
        { expression: "standard.onErrorMap(1 / 0, -1)", result: -1 },
        { expression: "standard.onErrorMap(6 / 2, -1)", result: 3 },
      ],
      run(value, fallback) {
        if (!isError(value)) return value;
        if (isError(fallback)) throw new Error(fallback.message);
        return fallback;
      },
    }),
  ],
});
