import { messageOf } from "@geosapl/engine";
import { stateOfFile } from "@geosapl/pdp/internal";
import { findFiles, isTestFile } from "@geosapl/testing/internal";

/** Rejects with a PolicyError. */
export function findTestFiles(directory: string): Promise<string[]> {
  return findFiles(directory, isTestFile);
}

/** Differs whenever a test file was written, added or removed. The folder's own stamp leaves them out. */
export async function stampTestFiles(directory: string): Promise<string> {
  try {
    return (await findTestFiles(directory)).map((file) => [file, stateOfFile(file)?.stamp].join()).join("\n");
  } catch (cause) {
    return messageOf(cause);
  }
}
