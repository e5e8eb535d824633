import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Writes beside the file and renames, so that a reader finds the old content or the new, and never a part. */
export function replaceFile(file: string, content: string | Uint8Array, mode = 0o666): void {
  // Containers that share a folder may also share a process id.
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, content, { mode, flag: "wx", flush: true });
    renameSync(draft, file);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw cause;
  }
}
