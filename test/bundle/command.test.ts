import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runCli, startCli } from "../support/cli.ts";
import { bundleThat, filesOf, KEYS, manifestFor, newKeys, YARD } from "./support.ts";

const POLICY = 'policy "yard"\npermit geo.within(geo.point(resource, 47.5), fences.yard);\n';
const FOLDER = {
  "p/yard.sapl": POLICY,
  "p/fences/yard.geojson": YARD,
  "k.pem": KEYS.privateKey,
  "k.pub": KEYS.publicKey,
};
const ASK = ["-s", "ada", "-a", "open", "-r", "8.5"];

/** `@name` in a command line is that file of a new folder. */
function workshop(files = {}) {
  const folder = folderWith({ ...FOLDER, ...files });
  const at = (name) => join(folder, name);
  const argsOf = (line) => line.split(" ").map((word) => (word.startsWith("@") ? at(word.slice(1)) : word));
  const run = (line, env = {}) => runCli(argsOf(line), { env: { HOME: folder, ...env } });
  const check = (line, env = {}) => run(`check ${ASK.join(" ")} ${line}`.trim(), env);
  return { at, argsOf, run, check, packed: (name = "b") => filesOf(readFileSync(at(name))) };
}

test("keygen, create, sign, verify, inspect and decide", async () => {
  const { at, run, check } = workshop();
  expect((await run("bundle keygen -o @new")).code).toBe(0);
  expect(statSync(at("new.pem")).mode & 0o777).toBe(0o600);
  expect(await run("bundle keygen -o @new")).toMatchObject({ code: 1, stderr: expect.stringContaining("--force") });

  expect((await run("bundle create -i @p -o @b")).stdout).toMatch(/sha256:\w{16}, 3 files, not signed/);
  expect((await run("bundle verify -b @b -k @new.pub")).code).toBe(1);
  expect(await check("--bundle @b --public-key @new.pub")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not signed"),
  });
  expect(await check("--bundle @b")).toMatchObject({ code: 1, stderr: expect.stringContaining("--public-key") });
  expect((await check("--bundle @b --no-verify")).code).toBe(0);

  expect((await run("bundle sign -b @b -k @new.pem --key-id spring")).code).toBe(0);
  expect((await run("bundle verify -b @b -k @new.pub")).code).toBe(0);
  expect((await run("bundle verify -b @b -k @k.pub")).code).toBe(1);
  expect((await run("bundle inspect -b @b")).stdout).toMatch(
    /^SIGNED .*"spring".*fences\/yard\.geojson.*configurationId/s,
  );
  expect(await check("--bundle @b --public-key @new.pub")).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("the manifest is that of the format, and OpenSSL accepts its signature", async () => {
  const { at, run, packed } = workshop();
  await run("bundle create -i @p -o @b -k @k.pem --key-id k");
  const { ".sapl-manifest.json": written, ...files } = packed();
  const { signature, ...signedPart } = JSON.parse(written);
  expect({ signature, ...signedPart }).toEqual(JSON.parse(manifestFor(files, signedPart)));
  writeFileSync(at("signed"), JSON.stringify(signedPart));
  writeFileSync(at("signature"), Buffer.from(signature.value, "base64"));
  const args = ["-verify", "-pubin", "-rawin", "-inkey", at("k.pub"), "-in", at("signed"), "-sigfile", at("signature")];
  expect(spawnSync("openssl", ["pkeyutl", ...args]).status).toBe(0);
});

test("a folder saved on Windows gives UTF-8, strict JSON and the same id", async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const clean = workshop({ "p/pdp.json": '{"variables":{"id":9007199254740993}}' });
  const saved = workshop({
    "p/yard.sapl": utf16(POLICY),
    "p/PDP.json": utf16('// ours\n{"variables":{"id":9007199254740993},}'),
    "p/Thumbs.db": "",
    "p/a.sapltest": "",
  });
  await Promise.all([clean, saved].map(({ run }) => run("bundle create -i @p -o @b")));
  expect(Object.keys(saved.packed())).toEqual(Object.keys(clean.packed()));
  expect(String(saved.packed()["pdp.json"])).toBe(String(clean.packed()["pdp.json"]));
  expect(String(saved.packed()["pdp.json"])).toContain("9007199254740993");
  expect(String(saved.packed()["yard.sapl"])).toBe(POLICY.replaceAll("\n", "\r\n"));
});

test("secrets stay out unless asked for, and show in no output", async () => {
  const { run, check, packed } = workshop({
    "p/pdp.json": JSON.stringify({ secrets: { a: { pin: "hunter1" } }, variables: { mqtt: { password: "hunter2" } } }),
    "p/secrets.json": JSON.stringify({ a: { list: ["hunter3"], key: "${YARD_KEY}" } }),
    "own.json": '{"a":{"key":"${YARD_KEY}","pin":"${YARD_PIN}"}}',
  });
  const created = await run("bundle create -i @p -o @b -k @k.pem");
  expect(created.stderr).toContain("left out: variables.mqtt.password, secrets.a.pin, secrets.a.list");
  expect(Object.values(packed()).join()).not.toContain("hunter");
  expect(JSON.parse(packed()["pdp.json"]).secrets).toEqual({ a: { key: "${YARD_KEY}" } });
  expect((await check("--bundle @b --no-verify")).stderr).toContain("YARD_KEY is not set");
  const own = "--bundle @b --no-verify --bundle-secrets @own.json";
  expect((await check(own, { YARD_KEY: "1" })).stderr).toMatch(/own\.json.*YARD_PIN is not set/);
  expect((await check(own, { YARD_KEY: "1", YARD_PIN: "2" })).code).toBe(0);

  const included = await run("bundle create -i @p -o @all --include-secrets");
  expect(String(packed("all")["pdp.json"]).match(/hunter\d/g)).toHaveLength(3);
  const inspected = await run("bundle inspect -b @all");
  expect(inspected.stdout).toContain("secrets.a.pin");
  expect(JSON.stringify([created, included, inspected])).not.toContain("hunter");
});

test("a folder that would not load gives no bundle", async () => {
  const { at, run } = workshop({ "p/own.sapl": 'policy "own" permit fleet.isOurs(subject);', "empty/a.txt": "" });
  expect(await run("bundle create -i @p -o @b")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("own.sapl:1:"),
  });
  expect((await run("bundle create -i @empty -o @b")).stderr).toContain("no .sapl file");
  expect((await run("bundle create -i @p -o @b -k @k.pub")).stderr).toContain("is a public key");
  expect((await run("bundle create -i @p -o @k.pem -k @k.pem")).stderr).toContain("would overwrite the key");
  expect(existsSync(at("b"))).toBe(false);
  expect((await run("bundle create -i @p -o @b --allow-unknown-names")).code).toBe(0);
});

test("the bundle and the key default to those of ~/.sapl", async () => {
  const { at, check } = workshop({
    ".sapl/default.saplbundle": bundleThat("suspend"),
    ".sapl/public-key.pem": KEYS.publicKey,
  });
  expect((await check("")).code).toBe(5);
  writeFileSync(at(".sapl/public-key.pem"), newKeys().publicKey);
  expect((await check("")).stderr).toContain("signature does not match");
  writeFileSync(at(".sapl/p.sapl"), 'policy "p" permit');
  expect((await check("")).stderr).toContain("more than one set of policies");
  expect((await check("--dir @p --public-key @k.pub")).stderr).toContain("cannot be used with");
});

test.each([
  ["its configuration", "--config @s.yaml", "SUSPEND"],
  ["a flag over its configuration", "--config @s.yaml --bundle @deny", "DENY"],
  ["a folder over its configuration", "--config @s.yaml --dir @p", "PERMIT"],
])("the server takes %s", async (_, flags, decision) => {
  const config = "bundle: { file: suspend, publicKeyFile: k.pub }";
  const { argsOf } = workshop({ suspend: bundleThat("suspend"), deny: bundleThat("deny"), "s.yaml": config });
  const { child } = startCli(argsOf(`server --port 0 --allow-no-auth ${flags}`));
  let log = "";
  child.stdout.on("data", (text) => (log += text));
  await expect.poll(() => log).toContain("listening on");
  const body = '{"subject":"ada","action":"open","resource":8.5}';
  const response = await fetch(`${/listening on (http[^"]+)/.exec(log)[1]}/api/pdp/decide-once`, {
    method: "POST",
    body,
  });
  expect(await response.json()).toEqual({ decision });
});
