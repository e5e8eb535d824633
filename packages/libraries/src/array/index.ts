import { defineLibrary, type Library, param } from "@geosapl/engine";
import { definerFor } from "../define.ts";
import { crossProduct, flatten, int64, MAX_GENERATED, range, zip } from "./build.ts";
import { containsInOrder, difference, distinct, intersect, isSet, memberOf } from "./sets.ts";
import { largest, mean, median, nonEmpty, product, smallest, sort, sum } from "./statistics.ts";

const define = definerFor("array");

const one = [param.array("array")] as const;
const pair = [param.array("first"), param.array("second")] as const;
const search = [param.array("array"), param.array("elements")] as const;
const many = [param.rest(param.array("arrays"))] as const;
const ends = [int64("from"), int64("to")] as const;

export const arrayLibrary: Library = defineLibrary({
  name: "array",
  description: "Arrays as lists, sets and series of numbers. Items are equal where `==` says so.",
  returnsOwnedJson: true,
  hasPureFunctions: true,
  functions: [
    define(
      "concatenate",
      "Joins arrays end to end, and keeps repeated items.",
      many,
      [["[4, 7], [7], []", [4, 7, 7]]],
      flatten,
    ),
    define(
      "flatten",
      "Replaces each inner array by its items, one level deep.",
      one,
      [["[[4, 7], 2, [[9]]]", [4, 7, 2, [9]]]],
      flatten,
    ),
    define("reverse", "The items from last to first.", one, [["[4, 7, 2]", [2, 7, 4]]], (items) =>
      [...items].reverse(),
    ),
    define(
      "head",
      "The first item. An empty array is an error.",
      one,
      [['["gate", "dock"]', "gate"]],
      (items) => nonEmpty(items)[0],
    ),
    define("last", "The last item. An empty array is an error.", one, [['["gate", "dock"]', "dock"]], (items) =>
      nonEmpty(items).at(-1),
    ),
    define("toSet", "Each item once, in the order of first appearance.", one, [["[7, 4, 7.0]", [7, 4]]], distinct),
    define(
      "isSet",
      "Whether no two items are equal.",
      one,
      [
        ["[7, 4, 7]", false],
        ['[7, "7"]', true],
      ],
      isSet,
    ),
    define(
      "union",
      "The items that are in any of the arrays, each once.",
      many,
      [["[4, 7], [7, 2]", [4, 7, 2]]],
      (arrays) => distinct(flatten(arrays)),
    ),
    define(
      "intersect",
      "The items that are in all of the arrays, each once, in the order of the first.",
      many,
      [["[4, 7, 2], [2, 4, 9]", [4, 2]]],
      intersect,
    ),
    define(
      "difference",
      "The items of the first array that are not in the second, each once.",
      pair,
      [["[4, 7, 4, 2], [7]", [4, 2]]],
      difference,
    ),
    define(
      "containsAny",
      "Whether the array holds at least one of the elements. False if there are none.",
      search,
      [['["id", "pin"], ["pin", "iban"]', true]],
      (items, wanted) => wanted.some(memberOf(items)),
    ),
    define(
      "containsAll",
      "Whether the array holds all of the elements, in any order. True if there are none.",
      search,
      [['["id", "pin"], ["pin", "iban"]', false]],
      (items, wanted) => wanted.every(memberOf(items)),
    ),
    define(
      "containsAllInOrder",
      "Whether the array holds all of the elements in their order. Other items may lie between them.",
      search,
      [
        ['["gate", "scale", "dock"], ["gate", "dock"]', true],
        ['["dock", "gate"], ["gate", "dock"]', false],
      ],
      containsInOrder,
    ),
    define(
      "sort",
      "Sorts numbers by value, or strings by UTF-16 unit, ascending. Any other array is an error.",
      one,
      [
        ["[10, 9, -1.5]", [-1.5, 9, 10]],
        ['["dock", "Yard"]', ["Yard", "dock"]],
      ],
      sort,
    ),
    define(
      "min",
      "The first item in the order of `array.sort`. An empty array is an error.",
      one,
      [["[80, 30, 50]", 30]],
      smallest,
    ),
    define(
      "max",
      "The last item in the order of `array.sort`. An empty array is an error.",
      one,
      [["[80, 30, 50]", 80]],
      largest,
    ),
    define("sum", "Adds numbers as `+` does. The sum of none is 0.", one, [["[0.1, 0.2]", 0.3]], sum),
    define(
      "multiply",
      "Multiplies numbers as `*` does. The product of none is 1.",
      one,
      [["[1.1, 3, 2]", 6.6]],
      product,
    ),
    define("avg", "The mean of numbers. An empty array is an error.", one, [["[0.1, 0.2, 0.6]", 0.3]], mean),
    define(
      "median",
      "The middle number by size, or the mean of the middle two. An empty array is an error.",
      one,
      [
        ["[80, 30, 50]", 50],
        ["[80, 30, 50, 35]", 42.5],
      ],
      median,
    ),
    define(
      "range",
      `The whole numbers from one to another, both included. At most ${MAX_GENERATED}.`,
      ends,
      [
        ["6, 9", [6, 7, 8, 9]],
        ["9, 6", []],
      ],
      range,
    ),
    define(
      "rangeStepped",
      "Like `array.range`, in steps of any whole number but 0. A negative step counts down.",
      [...ends, int64("step")],
      [
        ["0, 45, 15", [0, 15, 30, 45]],
        ["9, 2, -3", [9, 6, 3]],
      ],
      range,
    ),
    define(
      "crossProduct",
      `Pairs each item of the first array with each of the second. At most ${MAX_GENERATED} pairs.`,
      pair,
      [
        [
          '["gate"], [1, 2]',
          [
            ["gate", 1],
            ["gate", 2],
          ],
        ],
      ],
      crossProduct,
    ),
    define(
      "zip",
      "Pairs the items at the same index, up to the end of the shorter array.",
      pair,
      [['["gate"], [1, 2]', [["gate", 1]]]],
      zip,
    ),
  ],
});
