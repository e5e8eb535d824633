import { defineLibrary, type Library } from "@geosapl/engine";
import { arithmetic } from "./arithmetic.ts";
import { attributes } from "./attributes.ts";
import { comparisons } from "./comparisons.ts";
import { conversions } from "./conversions.ts";
import { durations } from "./durations.ts";

export const time: Library = defineLibrary({
  name: "time",
  description: "Dates, times and durations as ISO 8601 text, and attributes that follow the clock.",
  functions: [...comparisons, ...arithmetic, ...conversions, ...durations],
  attributes,
  variables: [],
  returnsOwnedJson: true,
  hasPureFunctions: true,
});
