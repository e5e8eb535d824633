import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "@geosapl/engine";
import { diagnoseFile, PolicyError, type Source } from "@geosapl/language";
import { decodeText, MOST_BYTES } from "@geosapl/pdp/internal";

/** The paths of the wanted files in and beneath a folder, in a fixed order. Rejects with a PolicyError. */
export async function findFiles(
  folder: string,
  isWanted: (name: string) => boolean,
  visited = new Set<string>(),
): Promise<string[]> {
  const [real, entries] = await reading(
    folder,
    Promise.all([realpath(folder), readdir(folder, { withFileTypes: true })]),
  );
  // A link may lead back up.
  if (visited.has(real)) return [];
  visited.add(real);
  const found: string[][] = [];
  for (const entry of entries.sort((first, second) => (first.name < second.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) found.push(await findFiles(path, isWanted, visited));
    else if (isWanted(entry.name)) found.push([path]);
  }
  return found.flat();
}

/** Rejects with a PolicyError. */
export async function readSource(file: string, mostBytes = MOST_BYTES.document): Promise<Source> {
  const stats = await reading(file, stat(file));
  if (!stats.isFile()) throw new PolicyError([diagnoseFile(file, { code: "UNREADABLE", message: "this is no file" })]);
  if (stats.size > mostBytes) {
    const message = `this is larger than ${Math.floor(mostBytes / 2 ** 20)} MiB`;
    throw new PolicyError([diagnoseFile(file, { code: "LIMIT", message })]);
  }
  return { file, text: decodeText(await reading(file, readFile(file)), file) };
}

async function reading<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    const why = /^\w+: ([^,]+),/.exec(messageOf(cause))?.[1] ?? messageOf(cause);
    throw new PolicyError([diagnoseFile(path, { code: "UNREADABLE", message: `cannot read this: ${why}` })]);
  }
}

/** `~$` starts the lock file of an editor. */
export function isTestFile(name: string): boolean {
  return /^(?!~\$).*\.sapltest$/i.test(name);
}
