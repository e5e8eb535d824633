import { generateKeyPairSync } from "node:crypto";
import { renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPdp, PolicyError } from "@geosapl/pdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ANYONE, folderWith, openPdp, verdictsOf } from "../support/pdp.ts";
import { bundleThat, KEYS, manifestFor, newKeys, signed, YARD, zipOf } from "./support.ts";

const FILES = {
  "pdp.json": "{}",
  "tür 🚪.sapl": 'policy "yard" permit geo.within(geo.point(resource, 47.5), fences.yard);',
  "fences/yard.geojson": YARD,
};
const { publicKey } = KEYS;

const fileWith = (bytes) => join(folderWith({ "b.saplbundle": bytes }), "b.saplbundle");
const open = (bytes, options = {}) => openPdp({ bundle: { file: fileWith(bytes), publicKey, ...options } });

function publish(file, bytes) {
  writeFileSync(`${file}.new`, bytes);
  renameSync(`${file}.new`, file);
}

test("a signed bundle decides with its fences, under the id that its folder has", async () => {
  const pdp = await open(zipOf({ "fences/": "", ...signed(FILES) }));
  expect([8.5, 9.5].map((resource) => pdp.decideOnceSync({ ...ANYONE, resource }).decision)).toEqual([
    "PERMIT",
    "DENY",
  ]);
  const folder = await openPdp({ directory: folderWith(FILES), watch: false });
  expect(pdp.status().configurationId).toBe(folder.status().configurationId);
  expect(pdp.logged).toEqual([]);
});

describe("refuses", () => {
  const { ".sapl-manifest.json": manifest, "fences/yard.geojson": fence, ...others } = signed(FILES);
  const withManifest = (change) => ({
    ...FILES,
    ".sapl-manifest.json": JSON.stringify({ ...JSON.parse(manifest), ...change }),
  });
  const altered = { ...FILES, "fences/yard.geojson": fence.replaceAll("9", "19") };
  const rehashed = JSON.parse(manifestFor(altered)).files;

  test.each([
    ["no manifest", FILES, "is not signed"],
    ["no signature", withManifest({ signature: undefined }), "is not signed"],
    ["another key", signed(FILES, newKeys()), "signature does not match"],
    ["another time", withManifest({ created: "2030-01-01T00:00:00Z" }), "signature does not match"],
    ["new hashes", { ...withManifest({ files: rehashed }), ...altered }, "signature does not match"],
    ["a short signature", withManifest({ signature: { algorithm: "Ed25519", value: "AA==" } }), "does not match"],
    ["another algorithm", withManifest({ signature: { algorithm: "none", value: "" } }), "must be Ed25519"],
    ["a later format", withManifest({ version: "2.0" }), "only version 1.0"],
    ["a changed fence", { ...signed(FILES), ...altered }, "fences/yard.geojson was changed"],
    ["an added policy", { ...signed(FILES), "more.sapl": 'policy "m" permit' }, "more.sapl was added"],
    ["a removed fence", { ...others, ".sapl-manifest.json": manifest }, "fences/yard.geojson was removed"],
    ["no pdp.json", signed({ "p.sapl": 'policy "p" permit' }), "has no pdp.json"],
    ["a faulty policy", signed({ ...FILES, "p.sapl": "policy 1" }), /b\.saplbundle.p\.sapl:1:8/],
  ])("%s", async (_, files, message) => {
    await expect(open(zipOf(files))).rejects.toThrow(message);
  });

  test.each([
    ["../p.sapl", "leads out"],
    ["fences/../../p.sapl", "leads out"],
    ["..\\p.sapl", "leads out"],
    ["/etc/p.sapl", "leads out"],
    ["C:p.sapl", "leads out"],
    ["sub/p.sapl", "has no place"],
    ["secrets.json", "has no place"],
    ["inner.saplbundle", "has no place"],
    ["p\n.sapl", "control character"],
    [`${"p".repeat(251)}.sapl`, "more than 255"],
    ["a/".repeat(30_000), "longer than 1024"],
  ])("the name at index %#, even unverified", async (name, message) => {
    const bytes = zipOf(signed({ ...FILES, [name]: 'policy "p" permit' }));
    await expect(open(bytes, { publicKey: undefined, allowUnsigned: true })).rejects.toThrow(message);
  });

  test("one name in two spellings", async () => {
    await expect(open(zipOf({ ...signed(FILES), "fences\\yard.geojson": YARD }))).rejects.toThrow(/duplicate/i);
  });

  test("what is too large, before unpacking it", async () => {
    const bomb = zipOf(signed({ ...FILES, "p.sapl": " ".repeat(9 * 2 ** 20) }));
    await expect(open(bomb)).rejects.toMatchObject({
      code: "LIMIT",
      message: expect.stringContaining("p.sapl is larger than 8 MiB"),
    });
    const file = fileWith("");
    truncateSync(file, 2 ** 28 + 1);
    await expect(openPdp({ bundle: { file, publicKey } })).rejects.toThrow("larger than 256 MiB");
  });

  test("damage anywhere, unless it leaves every file as it was signed", async () => {
    const bytes = zipOf(signed(FILES));
    const { configurationId } = (await open(bytes)).status();
    const file = fileWith("");
    const damage = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(damage, async (edits) => {
      const damaged = Buffer.from(bytes);
      for (const [offset, value] of edits) damaged[offset] = value;
      writeFileSync(file, damaged);
      const outcome = await createPdp({ bundle: { file, publicKey }, watch: false }).catch((cause) => cause);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(PolicyError);
      else expect(outcome.status().configurationId).toBe(configurationId);
    });
    await fc.assert(property, { numRuns: 500 });
  });

  const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey.export({ type: "spki", format: "pem" });
  test.each([
    [{ publicKey: undefined }, "one of publicKey and allowUnsigned"],
    [{ allowUnsigned: true }, "one of publicKey and allowUnsigned"],
    [{ publicKey: KEYS.privateKey }, "is a private key"],
    [{ publicKey: rsa }, "of type rsa"],
    [{ publicKey: "key.pub" }, "is not an Ed25519 public key"],
    [{ publicKey: newKeys().publicKey + publicKey.slice(0, 60) }, "BEGIN or END line is missing"],
    [{ publicKey: [newKeys(), KEYS].map((pair) => pair.publicKey.split("\n")[1]).join("\n") }, "more text after a key"],
    [{ publickey: "" }, "did you mean publicKey"],
    [{ url: "https://example.com/b" }, "one of file and url"],
    [{ mode: "long-poll" }, "bundle.mode is for a url"],
  ])("the options at index %#", async (options, message) => {
    await expect(open(bundleThat("permit"), options)).rejects.toThrow(message);
  });
});

test.each([
  ["among others", newKeys().publicKey + publicKey],
  ["under a comment", `# the gate's key = the new one\n${publicKey}`],
  ["on one line", publicKey.replaceAll("\n", " ")],
  ["as bare base64", publicKey.split("\n")[1]],
  ["saved by PowerShell", Buffer.from(`\uFEFF${publicKey.replaceAll("\n", "\r\n")}`, "utf16le")],
])("takes the key %s", async (_, key) => {
  expect((await open(bundleThat("permit"), { publicKey: key })).decideOnceSync(ANYONE).decision).toBe("PERMIT");
});

test.each(["# ", "#", "; ", "// ", "//"])("a key that is commented out with '%s' is not trusted", async (mark) => {
  const keys = newKeys().publicKey + publicKey.replace(/^(?=.)/gm, mark);
  await expect(open(bundleThat("permit"), { publicKey: keys })).rejects.toThrow("signature does not match");
});

test("a bundle that came while the file of secrets was faulty is loaded once that is mended", async () => {
  const [file, secretsFile] = [fileWith(bundleThat("permit")), fileWith("{}")];
  const pdp = await openPdp({ bundle: { file, publicKey, secretsFile } });
  publish(secretsFile, "{");
  publish(file, bundleThat("deny"));
  await expect(pdp.reload()).rejects.toThrow("not valid JSON");
  publish(secretsFile, "{}");
  await expect.poll(() => pdp.status()).toMatchObject({ state: "current", configurationId: "deny" });
});

test("allowUnsigned loads an unsigned bundle, and warns", async () => {
  const pdp = await open(zipOf(FILES), { publicKey: undefined, allowUnsigned: true });
  expect(pdp.logged).toEqual([expect.stringContaining("no signature is checked")]);
});

test("follows the file, keeps the last good bundle, and has none once the file is gone", async () => {
  const file = fileWith(bundleThat("permit"));
  const pdp = await openPdp({ bundle: { file, publicKey } });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  publish(file, bundleThat("deny"));
  await expect.poll(() => verdicts).toEqual(["PERMIT", "DENY"]);
  publish(file, bundleThat("permit", newKeys()));
  await expect.poll(() => pdp.status()).toMatchObject({ state: "stale", errors: [{ code: "INVALID_BUNDLE" }] });
  rmSync(file);
  await expect.poll(() => verdicts).toEqual(["PERMIT", "DENY", "INDETERMINATE"]);
  publish(file, bundleThat("permit", { created: "2025-01-01T00:00:00Z" }));
  await expect.poll(() => verdicts.at(-1)).toBe("PERMIT");
  expect(pdp.logged.at(-1)).toContain("this is a rollback");
});
