import { readdirSync, readFileSync } from "node:fs";
import { FUNCTION_LIBRARIES } from "@geosapl/libraries";
import { evaluate } from "@geosapl/pdp";
import { informationPoints } from "@geosapl/sources";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { DECODERS } from "../packages/location/src/decoders/formats/index.ts";
import { indexPage, libraryPage } from "./support/reference-page.ts";

const libraries = await Promise.all([...FUNCTION_LIBRARIES, ...informationPoints()].map(({ load }) => load()));

/** `actual`, with each number that is near enough to its counterpart replaced by that. */
function snapped(actual, expected, tolerance) {
  if (typeof actual === "number") return Math.abs(actual - expected) <= tolerance ? expected : actual;
  if (Array.isArray(actual)) return actual.map((item, index) => snapped(item, expected?.[index], tolerance));
  if (actual?.constructor !== Object) return actual;
  return Object.fromEntries(
    Object.entries(actual).map(([key, item]) => [key, snapped(item, expected?.[key], tolerance)]),
  );
}

async function expectPage(name, markdown) {
  const page = await format(markdown, { parser: "markdown", printWidth: 120 });
  await expect(page, "the page is stale: run npm run docs").toMatchFileSnapshot(`../docs/reference/${name}.md`);
}

describe.each(libraries)("$name", (library) => {
  for (const { name, description, examples = [] } of library.functions ?? []) {
    test(`${name} is described, and its examples hold`, async () => {
      expect(description).toBeTruthy();
      expect(examples).not.toEqual([]);
      for (const { expression, variables, result, tolerance = 0 } of examples) {
        expect(snapped(await evaluate(expression, { variables }), result, tolerance), expression).toEqual(result);
      }
    });
  }

  test("its page is current", () => expectPage(library.name, libraryPage(library)));
});

test("the index is current, and no page is left over", async () => {
  await expectPage("README", indexPage(libraries));
  const known = new Set(["README", ...libraries.map(({ name }) => name)].map((name) => `${name}.md`));
  expect(readdirSync("docs/reference").filter((file) => !known.has(file))).toEqual([]);
});

test("the table of payload formats is current", async () => {
  const rows = DECODERS.map(({ name, recognisedBy, id = "", notes }) => [name, recognisedBy, id, notes]);
  const table = [["Sender", "Recognised by", "Its id", "Notes"], Array(4).fill("-"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
  const written = readFileSync("docs/payloads.md", "utf8");
  const page = written.replace(/(?<=<!-- npm run docs .*-->\n\n)(?:\|.*\n)+/, () => table);
  expect(page).toContain(table);
  await expect(
    await format(page, { parser: "markdown", printWidth: 120 }),
    "the table is stale: run npm run docs",
  ).toMatchFileSnapshot("../docs/payloads.md");
});
