import { defineFunction, defineLibrary, type Library, param } from "@geosapl/engine";

export const objectLibrary: Library = defineLibrary({
  name: "object",
  description: "The keys and values of objects.",
  returnsOwnedJson: true,
  hasPureFunctions: true,
  functions: [
    defineFunction({
      name: "keys",
      description: "The keys of an object. Those that are array indices come first, ascending; the rest as written.",
      parameters: [param.object("object")],
      examples: [{ expression: 'object.keys({"yard": 20, "dock": 5})', result: ["yard", "dock"] }],
      run: (object) => Object.keys(object),
    }),
    defineFunction({
      name: "values",
      description: "The values of an object, in the order of `object.keys`.",
      parameters: [param.object("object")],
      examples: [{ expression: 'object.values({"yard": 20, "dock": 5})', result: [20, 5] }],
      run: (object) => Object.values(object),
    }),
  ],
});
