import { createHash, generateKeyPairSync, sign } from "node:crypto";
import AdmZip from "adm-zip";

export const YARD = '{"type":"Polygon","coordinates":[[[8,47],[9,47],[9,48],[8,48],[8,47]]]}';

export function newKeys() {
  return generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
}

export const KEYS = newKeys();

/** Written from the format's description, with none of the product's code. */
export function manifestFor(files, { privateKey = KEYS.privateKey, created = "2026-03-04T05:06:07.123456789Z" } = {}) {
  const hashes = Object.keys(files)
    .sort()
    .map((name) => `${JSON.stringify(name)}:"sha256:${createHash("sha256").update(files[name]).digest("base64")}"`);
  const signed = `{"version":"1.0","hashAlgorithm":"SHA-256","created":"${created}","files":{${hashes.join()}}}`;
  const value = sign(null, Buffer.from(signed), privateKey).toString("base64");
  return JSON.stringify({ signature: { algorithm: "Ed25519", keyId: "k", value }, ...JSON.parse(signed) }, null, 1);
}

/** Takes any name as it is, which adm-zip's `addFile` would not. */
export function zipOf(files) {
  const zip = new AdmZip();
  Object.entries(files).forEach(([name, content], index) => {
    zip.addFile(String(index), Buffer.from(content)).entryName = name;
  });
  return zip.toBuffer();
}

export function filesOf(bytes) {
  return Object.fromEntries(new AdmZip(bytes).getEntries().map((entry) => [entry.entryName, entry.getData()]));
}

export const signed = (files, options?) => ({ ...files, ".sapl-manifest.json": manifestFor(files, options) });

/** A signed bundle whose one policy has this effect, under that `configurationId`. */
export function bundleThat(effect, options?) {
  return zipOf(signed({ "pdp.json": `{"configurationId":"${effect}"}`, "p.sapl": `policy "p" ${effect}` }, options));
}
