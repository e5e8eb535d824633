import { MOST_BYTES } from "../folder/layout.ts";
import { listZip, type ZipEntry } from "../loading/zip.ts";
import type { Report } from "./report.ts";

const MOST_ENTRIES = 10_000;
const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$)/i;

/** A zip archive in memory. Only what is asked for is unpacked, and no more in all than one fence file may hold. */
export class Archive {
  readonly names: string[] = [];
  readonly #entries = new Map<string, ZipEntry>();
  readonly #report: Report;
  #unpacked = 0;

  constructor(bytes: Uint8Array, report: Report) {
    this.#report = report;
    const refuse = (message: string, code?: "LIMIT"): never => report.refuse(message, undefined, code);
    for (const entry of listZip(bytes, { mostEntries: MOST_ENTRIES, refuse })) {
      const name = entry.name.replace(/^\.?\//, "");
      if (LITTER.test(name)) continue;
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
    this.#unpacked += entry.size;
    if (this.#unpacked > MOST_BYTES.fence) {
      this.#report.refuse(`the archive unpacks to more than ${MOST_BYTES.fence / 2 ** 20} MiB`, undefined, "LIMIT");
    }
    return entry.read();
  }
}

function keyOf(name: string): string {
  return name.normalize().toLowerCase();
}
