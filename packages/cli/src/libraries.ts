// Only the command line and the server's settings name code to load: never a policy folder or a bundle.
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { defineLibrary, type LazyLibrary, type Library, messageOf } from "@geosapl/engine";
import { isRecord } from "@geosapl/pdp/internal";
import type { Option } from "commander";
import { repeatedOption } from "./options.ts";
import { systemReason } from "./system-error.ts";

export interface LibraryFlags {
  readonly library?: readonly string[];
}

type OwnLibrary = Library | LazyLibrary;

export function libraryOption(): Option {
  return repeatedOption("--library <file>", "a module that exports libraries of your own; may be repeated");
}

/** Runs the modules in their order, and gives the very objects that they export. */
export async function loadLibraries(files: readonly string[] = []): Promise<OwnLibrary[]> {
  const libraries: OwnLibrary[] = [];
  const origins = new Map<string, string>();
  for (const file of files) {
    // Most often a shell variable that is not set.
    if (file.trim() === "") throw new Error("--library is empty");
    try {
      for (const library of librariesIn(await importDefault(file))) {
        const origin = origins.get(library.name);
        if (origin !== undefined) throw new Error(`${origin} has a library named ${library.name} already`);
        origins.set(library.name, file);
        libraries.push(library);
      }
    } catch (cause) {
      throw new Error(`cannot load the library ${file}: ${messageOf(cause)}`, { cause });
    }
  }
  return libraries;
}

async function importDefault(file: string): Promise<unknown> {
  // Node's own message would name this program as the importer, and read as if a dependency were missing.
  const stats = await stat(file).catch((cause: unknown) => {
    throw new Error(systemReason(cause), { cause });
  });
  if (!stats.isFile()) throw new Error("it is not a file");
  const { default: exported } = (await import(pathToFileURL(resolve(file)).href)) as { default?: unknown };
  // What TypeScript and Babel compile to CommonJS has its default export one level down.
  return isRecord(exported) && exported.__esModule === true ? exported.default : exported;
}

function librariesIn(exported: unknown): OwnLibrary[] {
  if (exported === undefined) {
    throw new Error("it has no default export\n  hint: write export default defineLibrary({ name, functions })");
  }
  if (!Array.isArray(exported)) return [checked(exported, "its default export")];
  return Array.from(exported, (each: unknown, index) => checked(each, `item ${index + 1} of its default export`));
}

function checked(value: unknown, place: string): OwnLibrary {
  const refusal = (why: string): Error => new Error(`${place} is not a library: ${why}`);
  if (!isRecord(value) || typeof value.name !== "string") throw refusal("it must be an object with a name");
  if ("load" in value && typeof value.load !== "function") throw refusal("load must be a function");
  for (const key of ["functions", "attributes"]) {
    const { [key]: list = [] } = value;
    const isNamed = Array.isArray(list) && list.every((each) => isRecord(each) && typeof each.name === "string");
    if (!isNamed) throw refusal(`${key} must be a list of objects with names`);
  }
  const library = value as unknown as OwnLibrary;
  for (const { name, parameters, run } of (value.functions ?? []) as Record<string, unknown>[]) {
    if (Array.isArray(parameters) && typeof run === "function") continue;
    throw refusal(`the function ${String(name)} needs a list of parameters, and run`);
  }
  // The PDP checks this too, but cannot name the file.
  defineLibrary(library);
  return library;
}
