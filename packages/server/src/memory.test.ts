import { expect, test } from "vitest";
import { oldSpaceLimit } from "./memory.ts";

const MIB = 1024 * 1024;

test.for([
  [4144, [], 4096],
  [144, ["--max-old-space-size=96"], 96],
  [288, ["--no-warnings --max-old-space-size=512", "--max_old_space_size=96"], 96],
  [144, ["--max-old-space-size=0"], 96],
])("a heap of %i MiB under %j keeps %i", ([limit, options, expected]) => {
  expect(oldSpaceLimit(limit * MIB, options)).toBe(expected * MIB);
});
