import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { diagnoseFile, PolicyError, type Problem } from "@geosapl/language";
import { Pacer } from "../loading/pacer.ts";
import { keepBytes } from "../loading/unchanged.ts";
import { FENCES_FOLDER, MOST_BYTES, type Role, roleOf } from "./layout.ts";

export interface FileState {
  readonly size: number;
  /** Differs whenever the file was written or replaced. */
  readonly stamp: string;
  /** Why it cannot be read. */
  readonly fault?: string;
}

interface Entry extends FileState {
  /** From the folder, with `/` between the parts. */
  readonly path: string;
  readonly role: Role;
}

/** The state of a folder at one time. */
export interface Listing {
  readonly entries: readonly Entry[];
  /** Equal for two listings if nothing changed between them. */
  readonly stamp: string;
  /** The code of the error that keeps the folder itself from being read. */
  readonly fault?: string;
}

/** Bytes by path from the folder. */
export type Files = ReadonlyMap<string, Uint8Array>;

/** The files of the last reading, by path. */
export type KnownFiles = Map<string, { readonly stamp: string; readonly bytes: Uint8Array }>;

/** A read failed for a reason that can end with no change to the folder, such as a lack of file descriptors. */
export class PassingFault extends PolicyError {}

const LASTING_CODES = new Set(["EACCES", "EPERM"]);

// The calls are synchronous, between pauses: ten thousand small files take a tenth of the time that promises would.

/** Follows symbolic links anew each time, so that a swapped link shows as a change. */
export async function listFolder(directory: string): Promise<Listing> {
  let paths: string[];
  try {
    paths = readdirSync(directory).flatMap((name) => {
      if (name.toLowerCase() !== FENCES_FOLDER || !isFolder(join(directory, name))) return name;
      return readdirSync(join(directory, name)).map((inner) => `${name}/${inner}`);
    });
  } catch (cause) {
    return { entries: [], stamp: `!${codeOf(cause)}`, fault: codeOf(cause) };
  }
  const pacer = new Pacer();
  const entries: Entry[] = [];
  for (const path of paths.sort()) {
    const role = roleOf(path);
    const state = role && stateOfFile(join(directory, path));
    if (state) entries.push({ path, role, ...state });
    if (pacer.isDue) await pacer.pause();
  }
  return { entries, stamp: entries.map(({ path, stamp }) => `${path}\0${stamp}`).join("\0") };
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Undefined for a folder. The stamp of a file that cannot be seen is the code of the error. */
export function stateOfFile(path: string): FileState | undefined {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return undefined;
    const { ino, size, mtimeMs, ctimeMs } = stats;
    const state = { size, stamp: `${ino}:${size}:${mtimeMs}:${ctimeMs}` };
    return stats.isFile() ? state : { ...state, fault: "it is not a regular file" };
  } catch (cause) {
    return { size: 0, stamp: codeOf(cause), fault: describeCode(codeOf(cause)) };
  }
}

/** Reads the listed files. Those that are unchanged, by stamp or by content, keep their bytes. Throws a PolicyError. */
export async function readFiles(directory: string, listing: Listing, known: KnownFiles): Promise<Files> {
  const refuse = (path: string, problem: Problem, Fault = PolicyError): never => {
    throw new Fault([diagnoseFile(join(directory, path), problem)]);
  };
  const unreadable = (path: string, why: string, Fault = PolicyError): never =>
    refuse(path, { code: "UNREADABLE", message: `cannot read this ${path ? "file" : "folder"}: ${why}` }, Fault);
  const checkSize = (path: string, size: number, most: number): void => {
    if (size > most) refuse(path, { code: "LIMIT", message: `this is larger than ${Math.floor(most / 2 ** 20)} MiB` });
  };
  if (listing.fault !== undefined) unreadable("", describeCode(listing.fault));

  const pacer = new Pacer();
  const files = new Map<string, Uint8Array>();
  const stamped: KnownFiles = new Map();
  let total = 0;
  for (const { path, role, size, stamp, fault } of listing.entries) {
    if (role === "misnamed") {
      files.set(path, new Uint8Array());
      continue;
    }
    if (fault !== undefined) unreadable(path, fault);
    checkSize(path, size, MOST_BYTES[role]);
    checkSize("", (total += size), MOST_BYTES.all);
    // A log is listed after its GeoPackage. What is kept of it is the two together, which stand in for that file.
    const target = role === "log" ? path.slice(0, -"-wal".length) : path;
    const database = role === "log" ? stamped.get(target) : undefined;
    if (role === "log" && !database) continue;
    const [before, fullStamp] = [known.get(path), stamp + (database?.stamp ?? "")];
    try {
      let bytes = before?.stamp === fullStamp ? before.bytes : undefined;
      if (!bytes) {
        const read = readFileSync(join(directory, path));
        const whole = database ? (await import("./write-ahead-log.ts")).withLog(database.bytes, read) : read;
        bytes = keepBytes(before?.bytes, whole);
      }
      files.set(target, bytes);
      stamped.set(path, { stamp: fullStamp, bytes });
    } catch (cause) {
      unreadable(path, describeCode(codeOf(cause)), LASTING_CODES.has(codeOf(cause)) ? PolicyError : PassingFault);
    }
    if (pacer.isDue) await pacer.pause();
  }
  known.clear();
  for (const [path, file] of stamped) known.set(path, file);
  return files;
}

function codeOf(cause: unknown): string {
  return (cause as NodeJS.ErrnoException).code ?? "an unknown failure";
}

const CODES = new Map([
  ["ENOENT", "it does not exist"],
  ["ENOTDIR", "it is not a folder"],
  ["EACCES", "permission is denied"],
]);

function describeCode(code: string): string {
  return CODES.get(code) ?? code;
}
