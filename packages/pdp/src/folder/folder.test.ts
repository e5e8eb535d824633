import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { VirtualClock } from "@geosapl/engine";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../../../test/support/pdp.ts";
import { Folder } from "./folder.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, readFileSync: vi.fn(fs.readFileSync) };
});

test.each([
  ["EMFILE", 1],
  ["EACCES", 0],
])("after a read has failed with %s, the unchanged folder is read %i more times", async (code, expected) => {
  const folder = new Folder(folderWith({ "p.sapl": "" }));
  readFileSync.mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });
  await expect(folder.readFiles()).rejects.toThrow("cannot read this file");
  const clock = new VirtualClock();
  let reads = 0;
  const stop = folder.follow(clock, () => folder.readFiles().then(() => void reads++));
  for (let look = 0; look < 4; look++) {
    clock.advance(3_600_000);
    await expect.poll(() => clock.pending).toBe(1);
  }
  stop();
  expect(reads).toBe(expected);
});

test("a file that is removed during the read is a change, and no fault", async () => {
  const folder = new Folder(folderWith({ "a.sapl": "", "b.sapl": "" }));
  readFileSync.mockImplementationOnce((path) => {
    rmSync(path);
    return readFileSync(path);
  });
  expect([...(await folder.readFiles()).keys()]).toEqual(["b.sapl"]);
});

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
