import { createRequire } from "node:module";
import { messageOf } from "@geosapl/engine";
import { MOST_BYTES } from "../folder/layout.ts";
import type { Report } from "./report.ts";

interface Entry {
  readonly entryName: string;
  readonly isDirectory: boolean;
  readonly header: { readonly size: number; readonly compressedSize: number; readonly encrypted: boolean };
  /** Stops inflating at the declared size, and checks the CRC. */
  getData(): Buffer;
}
type AdmZip = new (bytes: Buffer) => { getEntryCount(): number; getEntries(): Entry[] };

const MOST_ENTRIES = 10_000;
const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$)/i;

/** A zip archive in memory. Only what is asked for is unpacked, and no more in all than one fence file may hold. */
export class Archive {
  readonly names: string[] = [];
  readonly #entries = new Map<string, Entry>();
  readonly #report: Report;
  #unpacked = 0;

  constructor(bytes: Uint8Array, report: Report) {
    this.#report = report;
    const Zip = createRequire(import.meta.url)("adm-zip") as AdmZip;
    const zip = this.#attempt("the archive", () => new Zip(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
    if (zip.getEntryCount() > MOST_ENTRIES) {
      report.refuse(`the archive holds more than ${MOST_ENTRIES} files`, undefined, "LIMIT");
    }
    for (const entry of this.#attempt("the archive", () => zip.getEntries())) {
      const name = entry.entryName.replaceAll("\\", "/").replace(/^\.?\//, "");
      if (entry.isDirectory || LITTER.test(name)) continue;
      if (this.has(name)) report.refuse(`the archive holds ${name} twice`);
      this.#entries.set(keyOf(name), entry);
      this.names.push(name);
    }
  }

  has(name: string): boolean {
    return this.#entries.has(keyOf(name));
  }

  read(name: string): Buffer | undefined {
    const entry = this.#entries.get(keyOf(name));
    if (!entry) return undefined;
    const { size, compressedSize, encrypted } = entry.header;
    if (encrypted) this.#report.refuse(`${name} is protected by a password`);
    this.#unpacked += Math.max(size, compressedSize);
    if (this.#unpacked > MOST_BYTES.fence) {
      this.#report.refuse(`the archive unpacks to more than ${MOST_BYTES.fence / 2 ** 20} MiB`, undefined, "LIMIT");
    }
    return this.#attempt(name, () => entry.getData());
  }

  #attempt<T>(what: string, step: () => T): T {
    try {
      return step();
    } catch (cause) {
      const isLarger = (cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
      const why = isLarger ? "it is larger than its header says" : messageOf(cause).replace("ADM-ZIP: ", "");
      return this.#report.refuse(`cannot unpack ${what}: ${why}`);
    }
  }
}

function keyOf(name: string): string {
  return name.normalize().toLowerCase();
}
