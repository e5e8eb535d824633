import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

const node = (...args) =>
  spawnSync(process.execPath, args, { cwd: new URL("../..", import.meta.url), encoding: "utf8", timeout: 55_000 });

it("has types that fit strict Express, Fastify, Hono and ws applications", () => {
  const flags =
    "--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --skipLibCheck --module nodenext --types node";
  const { status, stdout } = node(
    "node_modules/typescript/bin/tsc",
    ...flags.split(" "),
    "test/enforcement/typed-apps.ts",
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

it("runs the example, whose feed skips the inspection and stops at the gate", () => {
  const { status, stdout, stderr } = node("examples/live-feed.js");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/leaves the yard\.\n(.*reading.*\n)* {2}data: ended\n$/);
  const [, before, after] = /reading (\d+).*\n(?:An inspection.*\n)? {2}data: paused\n[^]*?reading (\d+)/.exec(stdout);
  expect(after - before).toBeGreaterThan(1);
});
