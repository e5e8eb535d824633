import type { Cancel, Clock } from "@geosapl/engine";
import { diagnoseFile } from "@geosapl/language";
import { MOST_BYTES, roleOf } from "../folder/layout.ts";
import { readContent, readContentAside } from "../folder/read-content.ts";
import type { Files } from "../folder/scan.ts";
import type { Content } from "../loading/content.ts";
import { decodeText } from "../loading/decode.ts";
import type { Findings } from "../loading/findings.ts";
import { type JsonFile, parseJsonFile } from "../loading/json-file.ts";
import type { Origin } from "../origin.ts";
import { assertValid, rule, section } from "../rules.ts";
import { type Trust, unpack } from "./archive.ts";
import { FileStore } from "./file.ts";
import { readPublicKeys } from "./keys.ts";
import { BUNDLE_RULES, type BundleOptions, REMOTE_RULES } from "./options.ts";
import type { Store } from "./store.ts";

const publicKey = rule((value) => typeof value === "string" || value instanceof Uint8Array, "the text of a PEM file");
const checkOptions = section({ bundle: section({ ...BUNDLE_RULES, publicKey }) });

/** Rejects with a TypeError. */
export async function openBundle(given: BundleOptions): Promise<Origin> {
  assertValid(checkOptions, { bundle: given }, "createPdp");
  const options = { ...given, headers: given.headers && { ...given.headers } };
  const trust = trustOf(options);
  const secrets = given.secretsFile === undefined ? undefined : new FileStore(given.secretsFile, MOST_BYTES.secrets);
  return new Bundle(await openStore(options), trust, secrets);
}

function trustOf({ publicKey, allowUnsigned = false }: BundleOptions): Trust {
  if (allowUnsigned === (publicKey !== undefined))
    throw new TypeError("bundle needs one of publicKey and allowUnsigned");
  return publicKey === undefined ? "unverified" : readPublicKeys(publicKey, "bundle.publicKey");
}

async function openStore(options: BundleOptions): Promise<Store> {
  const { file, url } = options;
  if ((file === undefined) === (url === undefined)) throw new TypeError("bundle needs one of file and url");
  if (url !== undefined) return new (await import("./remote.ts")).RemoteStore({ ...options, url });
  const stray = Object.keys(REMOTE_RULES).find((key) => options[key as keyof BundleOptions] !== undefined);
  if (stray !== undefined) throw new TypeError(`bundle.${stray} is for a url, not a file`);
  return new FileStore(file!);
}

class Bundle implements Origin {
  #files: Files | undefined;
  #newestSigned = "";

  constructor(
    private readonly store: Store,
    private readonly trust: Trust,
    private readonly secrets: Store | undefined,
  ) {}

  async read(findings: Findings): Promise<Content> {
    const { name } = this.store;
    // First, so that it counts as read even if the bundle is refused, and is not taken for news at every look.
    const secrets = await this.#readSecrets(findings);
    const { files, manifest } = await unpack(await this.store.read(), name, this.trust);
    const warn = (message: string): void => {
      findings.warnings.push(diagnoseFile(name, { code: "INVALID_BUNDLE", message }));
    };
    const signed = manifest?.created ?? "";
    if (this.trust === "unverified") warn("no signature is checked, so whoever can write this bundle decides");
    else if (!(Date.parse(signed) < Date.parse(this.#newestSigned))) this.#newestSigned = signed;
    else warn(`this is a rollback: it was signed at ${signed}, and an earlier bundle at ${this.#newestSigned}`);

    const read = this.#files ? readContentAside : readContent;
    this.#files = this.#withKnownFences(files);
    return { ...(await read(this.#files, name, findings)), secrets };
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    const cancels = [this.store, this.secrets].map((store) => store?.follow(clock, onChange));
    return () => cancels.forEach((cancel) => cancel?.());
  }

  close(): void {
    this.store.close?.();
  }

  /** The same bytes as the same object, by which an unchanged fence is known and not read again. */
  #withKnownFences(files: Files): Files {
    const known = (path: string, bytes: Uint8Array): Uint8Array => {
      const before = roleOf(path) === "fence" ? this.#files?.get(path) : undefined;
      return before && Buffer.compare(before, bytes) === 0 ? before : bytes;
    };
    return new Map([...files].map(([path, bytes]) => [path, known(path, bytes)]));
  }

  async #readSecrets(findings: Findings): Promise<JsonFile | undefined> {
    if (this.secrets === undefined) return undefined;
    const file = this.secrets.name;
    try {
      return parseJsonFile({ file, text: decodeText(await this.secrets.read(), file) });
    } catch (cause) {
      // Noted, since a missing file of secrets does not mean that the policies were taken away.
      findings.note(cause);
      return undefined;
    }
  }
}
