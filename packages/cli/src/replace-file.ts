import { replaceFile as replace } from "@geosapl/pdp/internal";
import { systemReason } from "./system-error.ts";

/** Replaces a file whole, or throws an error for the user. */
export function replaceFile(file: string, content: string | Uint8Array, mode?: number): void {
  try {
    replace(file, content, mode);
  } catch (cause) {
    throw new Error(`cannot write ${file}: ${systemReason(cause)}`, { cause });
  }
}
