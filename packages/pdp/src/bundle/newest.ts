// The newest bundle that has been in force, by which an older one is known.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "@geosapl/engine";
import { replaceFile } from "../replace-file.ts";
import { isRecord } from "../rules.ts";
import { digestOf, type Manifest } from "./manifest.ts";

const FORMAT_VERSION = 1;

interface Edition {
  /** The manifest's `created`. */
  readonly signedAt: string;
  readonly digest: string;
}

/** Hears why the file cannot be used. */
type OnFault = (file: string, message: string) => void;

/** Remembers in the process, and also in a file if it has one. */
export class Newest {
  readonly #path: string | undefined;
  #known: Edition | undefined;

  constructor(private readonly file: string | undefined) {
    this.#path = file === undefined ? undefined : resolve(file);
  }

  /** Why a verified bundle is a rollback, if it is one. */
  objection(manifest: Manifest, onFault: OnFault): { message: string; isCertain: boolean } | undefined {
    const newest = later(this.#known, this.#read(onFault));
    if (!newest) return undefined;
    const { signedAt, digest } = editionOf(manifest);
    const aheadMs = Date.parse(signedAt) - Date.parse(newest.signedAt);
    if (aheadMs > 0 || (aheadMs === 0 && digest === newest.digest)) return undefined;
    const isCertain = aheadMs < 0;
    const message = isCertain
      ? `this is a rollback: it was signed at ${signedAt}, and an earlier bundle at ${newest.signedAt}`
      : `this may be a rollback: another bundle was signed at the same time, ${signedAt}`;
    return { message, isCertain };
  }

  /** Notes a bundle that comes into force. */
  note(manifest: Manifest, onFault: OnFault): void {
    this.#known = later(this.#known, editionOf(manifest));
    if (this.#path === undefined) return;
    // Read again, since another process may have gone further. A fault was told by `objection`.
    const stored = this.#read(() => undefined);
    if (later(stored, this.#known) === stored) return;
    try {
      replaceFile(this.#path, `${JSON.stringify({ version: FORMAT_VERSION, ...this.#known })}\n`);
    } catch (cause) {
      onFault(this.file!, `cannot write this file, so a restart would take an older bundle: ${messageOf(cause)}`);
    }
  }

  #read(onFault: OnFault): Edition | undefined {
    if (this.#path === undefined) return undefined;
    try {
      return parseEdition(readFileSync(this.#path, "utf8"));
    } catch (cause) {
      const isAbsent = (cause as NodeJS.ErrnoException).code === "ENOENT";
      if (!isAbsent) onFault(this.file!, `cannot read which bundle was the newest: ${messageOf(cause)}`);
      return undefined;
    }
  }
}

function editionOf(manifest: Manifest): Edition {
  return { signedAt: manifest.created, digest: digestOf(manifest) };
}

/** The first, if neither is later. */
function later(first: Edition | undefined, second: Edition | undefined): Edition | undefined {
  return !first || (second && Date.parse(second.signedAt) > Date.parse(first.signedAt)) ? second : first;
}

function parseEdition(text: string): Edition {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    // The parser's message quotes the text, and a wrong path may name a secret.
    throw new Error("it is not valid JSON");
  }
  const { version, signedAt, digest } = isRecord(content) ? content : {};
  if (version !== FORMAT_VERSION) throw new Error(`only version ${FORMAT_VERSION} is known`);
  if (typeof signedAt !== "string" || Number.isNaN(Date.parse(signedAt)) || typeof digest !== "string") {
    throw new Error("it needs a time as signedAt, and a digest");
  }
  return { signedAt, digest };
}
