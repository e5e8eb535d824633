import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { VirtualClock } from "@geosapl/engine";
import { expect, test } from "vitest";
import { folderWith } from "../../../../test/support/pdp.ts";
import { Folder } from "./folder.ts";

test("a change counts only once the folder has been still", async () => {
  const directory = folderWith({ "p.sapl": "" });
  const folder = new Folder(directory);
  const clock = new VirtualClock();
  const seen = [];
  await folder.readFiles();
  const stop = folder.follow(clock, async () => void seen.push(String((await folder.readFiles()).get("p.sapl"))));
  const look = async () => {
    clock.advance(3_600_000);
    await expect.poll(() => clock.pending).toBe(1);
  };
  for (const part of ['policy "p" permit', " false;"]) {
    appendFileSync(join(directory, "p.sapl"), part);
    await look();
  }
  expect(seen).toEqual([]);
  await look();
  await look();
  expect(seen).toEqual(['policy "p" permit false;']);
  stop();
  expect(clock.pending).toBe(0);
});
