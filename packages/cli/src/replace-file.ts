import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { systemReason } from "./system-error.ts";

/** Writes beside the file and renames, so that a reader finds the old content or the new, and never a part. */
export function replaceFile(file: string, content: string | Uint8Array, mode = 0o666): void {
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  let isDrafted = false;
  try {
    mkdirSync(dirname(file), { recursive: true });
    isDrafted = true;
    writeFileSync(draft, content, { mode, flag: "wx", flush: true });
    renameSync(draft, file);
  } catch (cause) {
    if (isDrafted) rmSync(draft, { force: true });
    throw new Error(`cannot write ${file}: ${systemReason(cause)}`, { cause });
  }
}
