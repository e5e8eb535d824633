import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { ANYONE, folderWith, openPdp, verdictsOf } from "../support/pdp.ts";
import { bundleThat, KEYS, newKeys } from "./support.ts";

const on = (day) => ({ created: `2026-03-0${day}T00:00:00Z` });
const [OLD, NEW] = [bundleThat("permit", on(1)), bundleThat("deny", on(2))];

function site(first) {
  const folder = folderWith({ "b.saplbundle": first, "k.pub": KEYS.publicKey });
  const [file, rollbackFile] = [join(folder, "b.saplbundle"), join(folder, "state/newest.json")];
  const bundle = { file, publicKey: KEYS.publicKey, refuseRollback: true, rollbackFile };
  const start = (options = {}) => openPdp({ bundle: { ...bundle, ...options }, watch: false });
  return { folder, file, rollbackFile, start, publish: (bytes) => writeFileSync(file, bytes) };
}

test("an older bundle is refused while the process lives, and a newer one is taken after it", async () => {
  const { start, publish } = site(NEW);
  const pdp = await start({ rollbackFile: undefined });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  await pdp.reload();
  publish(OLD);
  await expect(pdp.reload()).rejects.toThrow("this is a rollback");
  expect(pdp.status()).toMatchObject({ state: "stale", configurationId: "deny" });
  publish(bundleThat("permit", on(2)));
  await expect(pdp.reload()).rejects.toThrow("signed at the same time");
  expect(verdicts).toEqual(["DENY"]);
  publish(bundleThat("permit", on(3)));
  await pdp.reload();
  expect(verdicts).toEqual(["DENY", "PERMIT"]);
});

test("removing the bundle and the record does not let an older one in", async () => {
  const { start, publish, file, rollbackFile } = site(NEW);
  const pdp = await start();
  for (const path of [file, rollbackFile]) rmSync(path);
  await expect(pdp.reload()).rejects.toThrow("does not exist");
  publish(OLD);
  await expect(pdp.reload()).rejects.toThrow("this is a rollback");
  expect(pdp.decideOnceSync(ANYONE).decision).toBe("INDETERMINATE");
});

test("the record refuses it to a new process, and to another that shares the record", async () => {
  const { start, publish } = site(OLD);
  const [first, second] = [await start(), await start()];
  publish(NEW);
  await first.reload();
  await start();
  publish(OLD);
  await expect(start()).rejects.toThrow("this is a rollback");
  await expect(second.reload()).rejects.toThrow("this is a rollback");
});

test.each([
  ["does not load", bundleThat("nonsense", on(9))],
  ["another key has signed", bundleThat("deny", { ...on(9), ...newKeys() })],
])("a bundle that %s bars no other", async (_, bad) => {
  const { start, publish } = site(OLD);
  const pdp = await start();
  publish(bad);
  await expect(pdp.reload()).rejects.toThrow();
  publish(OLD);
  await pdp.reload();
  expect((await start()).status().state).toBe("current");
});

test.each(["", "{}", '{"version":2}', '{"version":1,"signedAt":"soon","digest":""}'])(
  "the record %j refuses the start, and is left as it is",
  async (record) => {
    const rollbackFile = join(folderWith({ record }), "record");
    await expect(site(NEW).start({ rollbackFile })).rejects.toThrow("cannot read which bundle was the newest");
    expect(readFileSync(rollbackFile, "utf8")).toBe(record);
  },
);

test("a record that can no longer be written holds back no new bundle, and is warned of", async () => {
  const { start, publish, rollbackFile } = site(OLD);
  const pdp = await start();
  rmSync(rollbackFile);
  mkdirSync(rollbackFile);
  publish(NEW);
  await pdp.reload();
  expect(pdp.decideOnceSync(ANYONE).decision).toBe("DENY");
  expect(pdp.status().warnings.at(-1).message).toContain("a restart would take an older bundle");
});

test.each([
  [{ refuseRollback: false }, "rollbackFile needs"],
  [{ publicKey: undefined, allowUnsigned: true }, "refuseRollback needs"],
])("%j would protect nothing, and is refused", async (options, message) => {
  await expect(site(NEW).start(options)).rejects.toThrow(message);
});

test("the commands take --refuse-rollback", async () => {
  const { folder, file, rollbackFile, publish } = site(NEW);
  const flags = ["--bundle", file, "--public-key", join(folder, "k.pub"), "--refuse-rollback", rollbackFile];
  const ask = () => runCli(["decide-once", ...flags, "-s", "a", "-a", "b", "-r", "c"]);
  expect((await ask()).stdout).toContain("DENY");
  publish(OLD);
  expect(await ask()).toMatchObject({ code: 1, stderr: expect.stringContaining("this is a rollback") });
});
