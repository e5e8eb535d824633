import { readFileSync } from "node:fs";

/** The text of the PEM file that `flag` names. */
export function readKeyFile(file: string, flag: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    // Not its message, which quotes the value: that may be the key itself, given in place of its file.
    throw new Error(`the file of ${flag} cannot be read (${(cause as NodeJS.ErrnoException).code ?? ""})`, { cause });
  }
  // PEM is ASCII, so this undoes a byte order mark and UTF-16 of either order.
  return bytes
    .toString("latin1")
    .replace(/[^ -~\r\n]/g, "")
    .replace(/\r\n?/g, "\n");
}
