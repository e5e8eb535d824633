import type { Cancel, Clock } from "@geosapl/engine";
import { diagnoseFile } from "@geosapl/language";
import { MOST_BYTES } from "../folder/layout.ts";
import { readContent, readContentAside } from "../folder/read-content.ts";
import type { Files } from "../folder/scan.ts";
import type { Content } from "../loading/content.ts";
import { decodeText } from "../loading/decode.ts";
import type { Findings } from "../loading/findings.ts";
import { type JsonFile, parseJsonFile } from "../loading/json-file.ts";
import { keepBytes } from "../loading/unchanged.ts";
import type { Origin } from "../origin.ts";
import { assertValid, rule, section } from "../rules.ts";
import { type Trust, unpack } from "./archive.ts";
import { FileStore } from "./file.ts";
import { readPublicKeys } from "./keys.ts";
import type { Manifest } from "./manifest.ts";
import { Newest } from "./newest.ts";
import { BUNDLE_RULES, type BundleOptions, REMOTE_RULES } from "./options.ts";
import { refusal } from "./refusal.ts";
import type { Store } from "./store.ts";

const publicKey = rule((value) => typeof value === "string" || value instanceof Uint8Array, "the text of a PEM file");
const checkOptions = section({ bundle: section({ ...BUNDLE_RULES, publicKey }) });

/** Rejects with a TypeError. */
export async function openBundle(given: BundleOptions): Promise<Origin> {
  assertValid(checkOptions, { bundle: given }, "createPdp");
  const options = { ...given, headers: given.headers && { ...given.headers } };
  const trust = trustOf(options);
  const secrets = given.secretsFile === undefined ? undefined : new FileStore(given.secretsFile, MOST_BYTES.secrets);
  return new Bundle(await openStore(options), trust, secrets, options);
}

function trustOf({ publicKey, allowUnsigned = false, refuseRollback, rollbackFile }: BundleOptions): Trust {
  if (allowUnsigned === (publicKey !== undefined))
    throw new TypeError("bundle needs one of publicKey and allowUnsigned");
  if (refuseRollback && allowUnsigned)
    throw new TypeError("bundle.refuseRollback needs publicKey: anybody can date an unsigned bundle");
  if (rollbackFile !== undefined && !refuseRollback) throw new TypeError("bundle.rollbackFile needs refuseRollback");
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
  readonly #newest: Newest;
  readonly #refusesRollback: boolean;
  /** Of the last reading, if it was verified. */
  #manifest: Manifest | undefined;
  #hasStarted = false;

  constructor(
    private readonly store: Store,
    private readonly trust: Trust,
    private readonly secrets: Store | undefined,
    { refuseRollback = false, rollbackFile }: BundleOptions,
  ) {
    this.#newest = new Newest(rollbackFile);
    this.#refusesRollback = refuseRollback;
  }

  async read(findings: Findings): Promise<Content> {
    const { name } = this.store;
    // First, so that it counts as read even if the bundle is refused, and is not taken for news at every look.
    const secrets = await this.#readSecrets(findings);
    const { files, manifest } = await unpack(await this.store.read(), name, this.trust);
    const warn = (message: string): void => {
      findings.warnings.push(diagnoseFile(name, { code: "INVALID_BUNDLE", message }));
    };
    if (this.trust === "unverified") warn("no signature is checked, so whoever can write this bundle decides");
    else this.#manifest = manifest;
    const objection = this.#manifest && this.#newest.objection(this.#manifest, this.#onRecordFault(findings));
    if (objection && this.#refusesRollback) throw refusal(name, objection.message);
    if (objection?.isCertain) warn(objection.message);

    const read = this.#files ? readContentAside : readContent;
    this.#files = new Map([...files].map(([path, bytes]) => [path, keepBytes(this.#files?.get(path), bytes)]));
    return { ...(await read(this.#files, name, findings)), secrets };
  }

  /** Only now, since a bundle that does not load must not bar the one before it. */
  accept(findings: Findings): void {
    if (this.#manifest) this.#newest.note(this.#manifest, this.#onRecordFault(findings));
    this.#hasStarted = true;
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    const cancels = [this.store, this.secrets].map((store) => store?.follow(clock, onChange));
    return () => cancels.forEach((cancel) => cancel?.());
  }

  close(): void {
    this.store.close?.();
  }

  /** After the start it is a warning: a full disk must not hold back a bundle that withdraws a right. */
  #onRecordFault(findings: Findings): (file: string, message: string) => void {
    return (file, message) => {
      if (!this.#hasStarted) throw refusal(file, message, "UNREADABLE");
      findings.warnings.push(diagnoseFile(file, { code: "UNREADABLE", message }));
    };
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
