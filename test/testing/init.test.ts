import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCli } from "../support/cli.ts";

test("writes a folder that is lint-clean, and names the next commands", async () => {
  const dir = join(folderWith({}), "my doors", "new");
  const { code, stdout } = await runCli(["init", dir]);
  expect(code).toBe(0);
  expect(stdout).toContain(`geosapl test --dir '${dir}'`);
  expect(await runCli(["lint", "--strict", "--dir", dir])).toMatchObject({
    code: 0,
    stdout: "0 errors, 0 warnings, 0 notes\n",
  });
});

test("its tests pass, and fail once the policy is wrong", async () => {
  const dir = folderWith({});
  await runCli(["init", "--dir", dir]);
  const args = ["test", "--dir", dir, "--output", folderWith({})];
  expect(await runCli(args)).toMatchObject({ code: 0, stdout: expect.stringContaining("5 passed") });
  const file = join(dir, "depot.sapl");
  writeFileSync(file, readFileSync(file, "utf8").replace('"dwellMs": 10000', '"dwellMs": 0'));
  expect((await runCli(args)).code).toBe(2);
});

test.each(["pdp.json", "fences"])("writes nothing if there is a file %s", async (name) => {
  const dir = folderWith({ [name]: "mine" });
  expect(await runCli(["init", dir])).toMatchObject({ code: 1, stderr: expect.stringContaining(name) });
  expect(readdirSync(dir)).toEqual([name]);
  expect(readFileSync(join(dir, name), "utf8")).toBe("mine");
});

test("refuses two folders", async () => {
  const dir = folderWith({});
  expect((await runCli(["init", join(dir, "a"), "--dir", join(dir, "b")])).code).toBe(1);
  expect(readdirSync(dir)).toEqual([]);
});
