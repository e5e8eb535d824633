import { readFileSync } from "node:fs";
import { evaluate } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { ABSENT_LIBRARIES } from "./absent-libraries.ts";

test.each([...ABSENT_LIBRARIES])("%s is refused as a library that we lack, and the manual lists it", async (name) => {
  const message = expect.stringContaining(
    `${name} is a library of the reference implementation that geosapl does not have`,
  );
  await expect(evaluate(`${name}.some(1)`)).rejects.toMatchObject({ code: "UNKNOWN_NAME", message });
  expect(readFileSync("docs/compatibility.md", "utf8")).toContain(`\`${name}\``);
});
