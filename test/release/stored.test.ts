// stored/VERSION holds what users could keep with that release. Its files never change: each later release opens them.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseJson } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { folderWith, openPdp } from "../support/pdp.ts";

describe("what was stored with 0.1", () => {
  const at = (name) => join(import.meta.dirname, "stored/0.1", name);
  const env = { STORED_PASSWORD: "any" };
  const asking = (fleet, lon, lat) =>
    `{"subject":{"fleet":${fleet}},"action":"open","resource":{"type":"Point","coordinates":[${lon},${lat}]}}`;
  const PERMIT = { decision: "PERMIT", advice: [{ type: "log" }] };
  const bundle = {
    file: at("site.saplbundle"),
    publicKey: readFileSync(at("signing.pub")),
    secretsFile: at("policies/secrets.json"),
  };

  test.each([
    ["folder", { directory: at("policies") }],
    ["bundle", { bundle }],
  ])("the %s decides as it did, with no warning", async (_, source) => {
    vi.stubEnv("STORED_PASSWORD", env.STORED_PASSWORD);
    onTestFinished(() => void vi.unstubAllEnvs());
    const pdp = await openPdp({ ...source, watch: false });
    const decide = (...question) => pdp.decideOnceSync(parseJson(asking(...question)));
    expect(decide("9007199254740993", 8.001, 47.001)).toEqual(PERMIT);
    expect(decide("9007199254740993", 8.005, 47.005)).toEqual({ decision: "DENY" });
    expect(decide("9007199254740992", 8.001, 47.001)).toEqual({ decision: "NOT_APPLICABLE" });
    expect([pdp.status().documents, pdp.logged]).toEqual([2, []]);
  });

  test("the tests pass", async () => {
    const { code, stdout } = await runCli(["test", "--dir", at("policies"), "--no-html"]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/2 passed, 0 failed\n$/)]);
  });

  test("the server's configuration starts it, and its credentials get in", async () => {
    const [line] = await once(startCli(["server", "--config", at("server.yaml")], { env }).child.stdout, "data");
    const body = asking("9007199254740993", 8.001, 47.001);
    const ask = (authorization) =>
      fetch(`${JSON.parse(line).url}/api/pdp/decide-once`, { method: "POST", headers: { authorization }, body });
    // Made for this test, and good for nothing else.
    const key = "sapl_u5pBkNMvHX_MYBXEvbVgHw6rOmO0MdE09eVvb3o6XB7fyLuaxDXroa";
    const basic = btoa("0KaaSOdCAB:8DQ9Sp6McOHlTIOw53ZndhZFd27eStOUIwvoFtaBMeq");
    expect(await (await ask(`Bearer ${key}`)).json()).toEqual(PERMIT);
    expect(await (await ask(`Basic ${basic}`)).json()).toEqual(PERMIT);
    expect((await ask("Bearer sapl_u5pBkNMvHX_wrong")).status).toBe(401);
  });
});

test("version 1 of the record of the newest bundle takes that bundle, and bars it once the record is later", async () => {
  const at = (name) => join(import.meta.dirname, "stored", name);
  const record = readFileSync(at("newest-bundle-1.json"), "utf8");
  const [file, publicKey] = [at("0.1/site.saplbundle"), readFileSync(at("0.1/signing.pub"))];
  vi.stubEnv("STORED_PASSWORD", "any");
  onTestFinished(() => void vi.unstubAllEnvs());
  const open = (text) => {
    const rollbackFile = join(folderWith({ record: text }), "record");
    const secretsFile = at("0.1/policies/secrets.json");
    return openPdp({ bundle: { file, publicKey, secretsFile, refuseRollback: true, rollbackFile }, watch: false });
  };
  expect((await open(record)).status().state).toBe("current");
  await expect(open(record.replace('"20', '"21'))).rejects.toThrow("this is a rollback");
});
