// The signed list of a bundle's files and their hashes.
import { createHash, type KeyObject, sign, verify } from "node:crypto";
import type { Files } from "../folder/scan.ts";
import { isRecord } from "../rules.ts";
import { refusal } from "./refusal.ts";

export const MANIFEST = ".sapl-manifest.json";

const VERSION = "1.0";
const HASH_ALGORITHM = "SHA-256";
const SIGNATURE_ALGORITHM = "Ed25519";

export interface Manifest {
  /** ISO text. */
  readonly created: string;
  readonly hashes: ReadonlyMap<string, string>;
  /** `keyId` is a label outside the signed bytes, so nothing may rest on it. */
  readonly signature?: { readonly keyId: string; readonly value: Buffer } | undefined;
}

export interface Signer {
  readonly key: KeyObject;
  readonly keyId: string;
}

export function hashOf(content: Uint8Array): string {
  return `sha256:${createHash("sha256").update(content).digest("base64")}`;
}

/** What is signed is this as compact JSON: the keys in this order, and the files by their UTF-16 units. */
function signedPart({ created, hashes }: Manifest): object {
  const files = Object.fromEntries([...hashes].sort(([first], [second]) => (first < second ? -1 : 1)));
  return { version: VERSION, hashAlgorithm: HASH_ALGORITHM, created, files };
}

/** Equal for two manifests just if they vouch for the same files at the same time. */
export function digestOf(manifest: Manifest): string {
  return hashOf(Buffer.from(JSON.stringify(signedPart(manifest))));
}

export function writeManifest(files: Files, { key, keyId }: Signer): Buffer {
  // The reference prints the time anew before it verifies, and prints no fraction that is zero.
  const created = new Date().toISOString().replace(".000Z", "Z");
  const signed = signedPart({ created, hashes: new Map([...files].map(([name, bytes]) => [name, hashOf(bytes)])) });
  const value = sign(null, Buffer.from(JSON.stringify(signed)), key).toString("base64");
  const signature = { algorithm: SIGNATURE_ALGORITHM, keyId, value };
  return Buffer.from(`${JSON.stringify({ ...signed, signature }, null, 2)}\n`);
}

export function isSignedBy(manifest: Manifest, key: KeyObject): boolean {
  const { signature } = manifest;
  return (
    signature !== undefined && verify(null, Buffer.from(JSON.stringify(signedPart(manifest))), key, signature.value)
  );
}

/** Throws a PolicyError. */
export function readManifest(bytes: Buffer, bundle: string): Manifest {
  const fault = (what: string): Error => refusal(bundle, `${MANIFEST}: ${what}`);
  let content: unknown;
  try {
    content = JSON.parse(bytes.toString());
  } catch {
    throw fault("not valid JSON");
  }
  const { version, hashAlgorithm, created, files, signature } = isRecord(content) ? content : {};
  if (version !== VERSION) throw fault(`only version ${VERSION} is known`);
  if (hashAlgorithm !== HASH_ALGORITHM) throw fault(`hashAlgorithm must be ${HASH_ALGORITHM}`);
  if (typeof created !== "string" || Number.isNaN(Date.parse(created))) throw fault("created must be a time");
  const hashes = new Map<string, string>();
  for (const [name, hash] of Object.entries(isRecord(files) ? files : {})) {
    if (typeof hash !== "string") throw fault("each of files must be a hash");
    hashes.set(name, hash);
  }
  if (signature === undefined || signature === null) return { created, hashes };

  const { algorithm, keyId, value } = isRecord(signature) ? signature : {};
  if (algorithm !== SIGNATURE_ALGORITHM) throw fault(`signature.algorithm must be ${SIGNATURE_ALGORITHM}`);
  if (typeof value !== "string") throw fault("signature.value must be base64");
  const label = typeof keyId === "string" ? keyId : "";
  return { created, hashes, signature: { keyId: label, value: Buffer.from(value, "base64") } };
}
