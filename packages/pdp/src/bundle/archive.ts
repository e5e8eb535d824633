// A bundle is a zip archive of pdp.json, *.sapl, fences/* and, if it is signed, the manifest.
import type { KeyObject } from "node:crypto";
import { FENCES_FOLDER, MOST_BYTES, roleOf } from "../folder/layout.ts";
import type { Files } from "../folder/scan.ts";
import { Pacer } from "../loading/pacer.ts";
import { listZip, writeZip, type ZipEntry } from "../loading/zip.ts";
import { hashOf, isSignedBy, MANIFEST, type Manifest, readManifest, type Signer, writeManifest } from "./manifest.ts";
import { MOST_BUNDLE_BYTES, refusal, tooLarge } from "./refusal.ts";

export const CONFIG = "pdp.json";

const MOST_ENTRIES = 30_000;
const LONGEST_NAME = 255;
const MOST_MANIFEST_BYTES = 16 * 2 ** 20;

export interface Unpacked {
  /** In the order of their names, without the manifest. */
  readonly files: Files;
  readonly manifest: Manifest | undefined;
}

/** The keys of which one must have signed, or else no check at all. */
export type Trust = readonly KeyObject[] | "unverified";

/** Rejects with a PolicyError that names `bundle`. The signature is checked before any other file is unpacked. */
export async function unpack(bytes: Uint8Array, bundle: string, trust: Trust): Promise<Unpacked> {
  if (bytes.length > MOST_BUNDLE_BYTES) throw tooLarge(bundle);
  const all = listZip(bytes, {
    mostEntries: MOST_ENTRIES,
    checkName: (name) => name === `${FENCES_FOLDER}/` || mostBytesOf(name, bundle),
    refuse(message, code) {
      throw refusal(bundle, message, code);
    },
  });
  checkSizes(all, bundle);
  const entries = all.filter(({ name }) => name !== MANIFEST).sort((a, b) => (a.name < b.name ? -1 : 1));
  const written = all.find(({ name }) => name === MANIFEST)?.read();
  const manifest = written && readManifest(written, bundle);
  const hashes = trust === "unverified" ? undefined : signedHashes(manifest, entries, trust, bundle);
  if (!entries.some(({ name }) => name === CONFIG)) throw refusal(bundle, `the bundle has no ${CONFIG}`);

  const pacer = new Pacer();
  const files = new Map<string, Uint8Array>();
  for (const entry of entries) {
    const content = entry.read();
    if (hashes && hashOf(content) !== hashes.get(entry.name)) {
      throw refusal(bundle, `${entry.name} was changed after the bundle was signed`);
    }
    files.set(entry.name, content);
    if (pacer.isDue) await pacer.pause();
  }
  return { files, manifest };
}

/** Throws a PolicyError where `unpack` would refuse the result. */
export function pack(files: Files, bundle: string, signer: Signer | undefined): Buffer {
  const all = signer ? [...files, [MANIFEST, writeManifest(files, signer)] as const] : [...files];
  if (all.length > MOST_ENTRIES) throw refusal(bundle, `a bundle holds at most ${MOST_ENTRIES} files`, "LIMIT");
  checkSizes(
    all.map(([name, content]) => ({ name, size: content.length })),
    bundle,
  );
  const bytes = writeZip(all);
  if (bytes.length > MOST_BUNDLE_BYTES) throw tooLarge(bundle);
  return bytes;
}

/** Throws if a bundle may hold no file of this name. */
function mostBytesOf(name: string, bundle: string): number {
  const fault = (why: string): Error => refusal(bundle, `${JSON.stringify(name.slice(0, LONGEST_NAME))} ${why}`);
  if (name === MANIFEST) return MOST_MANIFEST_BYTES;
  if (/^(\/|[a-z]:)|(^|\/)\.\.(\/|$)/i.test(name)) throw fault("leads out of the bundle");
  if (name.length > LONGEST_NAME) throw fault(`starts a name of more than ${LONGEST_NAME} characters`);
  if (/[\p{Cc}\\]/u.test(name)) throw fault("has a control character or a backslash in its name");
  const role = name.endsWith("/") ? undefined : roleOf(name);
  if (role === "document" || role === "fence" || name === CONFIG) return MOST_BYTES[role!];
  throw fault(`has no place in a bundle, which holds ${CONFIG}, *.sapl and ${FENCES_FOLDER}/*`);
}

function checkSizes(entries: readonly Pick<ZipEntry, "name" | "size">[], bundle: string): void {
  let total = 0;
  for (const { name, size } of entries) {
    const most = mostBytesOf(name, bundle);
    if (size > most) throw tooLarge(bundle, name, most);
    if ((total += size) > MOST_BYTES.all) throw tooLarge(bundle, "the unpacked bundle", MOST_BYTES.all);
  }
}

function signedHashes(
  manifest: Manifest | undefined,
  entries: readonly ZipEntry[],
  keys: readonly KeyObject[],
  bundle: string,
): Manifest["hashes"] {
  if (!manifest?.signature) throw refusal(bundle, "the bundle is not signed");
  if (!keys.some((key) => isSignedBy(manifest, key))) {
    throw refusal(bundle, "the signature does not match: another key made it, or the manifest was changed");
  }
  const names = new Set(entries.map(({ name }) => name));
  for (const name of names) {
    if (!manifest.hashes.has(name)) throw refusal(bundle, `${name} was added after the bundle was signed`);
  }
  for (const name of manifest.hashes.keys()) {
    if (!names.has(name)) throw refusal(bundle, `${name} was removed after the bundle was signed`);
  }
  return manifest.hashes;
}
