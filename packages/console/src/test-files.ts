import { stat } from "node:fs/promises";
import { messageOf } from "@geosapl/engine";
import { findFiles } from "@geosapl/testing/internal";

/** Rejects with a PolicyError. */
export function findTestFiles(directory: string): Promise<string[]> {
  return findFiles(directory, (name) => /^(?!~\$).*\.sapltest$/i.test(name));
}

/** Differs whenever a test file was written, added or removed. The folder's own stamp leaves them out. */
export async function stampTestFiles(directory: string): Promise<string> {
  const stampOf = async (file: string): Promise<string> => {
    const { ino, size, mtimeMs, ctimeMs } = await stat(file);
    return [file, ino, size, mtimeMs, ctimeMs].join();
  };
  try {
    return (await Promise.all((await findTestFiles(directory)).map(stampOf))).join("\n");
  } catch (cause) {
    return messageOf(cause);
  }
}
