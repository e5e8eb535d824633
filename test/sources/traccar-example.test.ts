import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

test("the depot example follows the van, the fence and an outage, and then exits", { timeout: 60_000 }, async () => {
  const example = fileURLToPath(new URL("../../examples/traccar-depot.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [example], { timeout: 50_000 });
  expect(stdout.match(/(?<=^ {2})[A-Z]+/gm)).toEqual(["DENY", "PERMIT", "DENY", "PERMIT", "INDETERMINATE", "PERMIT"]);
});
