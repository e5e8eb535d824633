// Whatever these lists hold is a promise. A line may be added; one that changes or goes breaks users' programs.
import { join } from "node:path";
import { FUNCTION_LIBRARIES } from "@geosapl/libraries";
import { informationPoints } from "@geosapl/sources";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { ROOT, runCli } from "../support/cli.ts";
import { describeDeclarations } from "./declarations.ts";

const entries = Object.values(manifest.exports).filter((entry) => typeof entry !== "string");

test("the exports and their types are the promised ones", async () => {
  const lists = describeDeclarations(entries.map(({ types }) => join(ROOT, types)));
  for (const [index, entry] of entries.entries()) {
    await expect(lists[index]).toMatchFileSnapshot(`promised/${/(\w+)\.js$/.exec(entry.default)[1]}.txt`);
    const declared = [...lists[index].matchAll(/^(?:class )?(\w+)(?::|$)/gm)].map(([, name]) => name);
    expect(declared).toEqual(expect.arrayContaining(Object.keys(await import(join(ROOT, entry.default)))));
  }
});

async function flagsOf(command: string[]): Promise<string[]> {
  const { stdout } = await runCli([...command, "--help"]);
  const flags = [...stdout.matchAll(/^ {2}(?!-h, )((?:-\w, )?--[\w-]+)( <)?/gm)].map(
    ([, flag, value]) => `  ${flag}${value ? " VALUE" : ""}`,
  );
  const inner =
    (/^Commands:\n(.*?)(\n\n|$(?!\n.))/ms.exec(stdout)?.[1] ?? "").match(/(?<=^ {2})(?!help)[\w-]+/gm) ?? [];
  const below = await Promise.all(inner.sort().map((name) => flagsOf([...command, name])));
  return [["geosapl", ...command].join(" "), ...flags.sort(), ...below.flat()];
}

test("so are the commands and their flags", async () => {
  await expect(`${(await flagsOf([])).join("\n")}\n`).toMatchFileSnapshot("promised/commands.txt");
});

test("and the names that policies can call", async () => {
  const libraries = await Promise.all([...FUNCTION_LIBRARIES, ...informationPoints()].map(({ load }) => load()));
  const listOf = ({ parameters = [] }) =>
    parameters.map(({ name, presence }) => name + ({ optional: "?", rest: "..." }[presence] ?? "")).join(", ");
  const lines = libraries.flatMap(({ name, functions = [], attributes = [] }) => [
    ...functions.map((each) => `${name}.${each.name}(${listOf(each)})`),
    ...attributes.map((each) => `${each.entity ? `${each.entity.name}.` : ""}<${name}.${each.name}(${listOf(each)})>`),
  ]);
  await expect(`${lines.sort().join("\n")}\n`).toMatchFileSnapshot("promised/policies.txt");
});
