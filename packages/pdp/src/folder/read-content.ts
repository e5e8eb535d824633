import { join, parse } from "node:path";
import type { Json } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, type Source } from "@geosapl/language";
import type { FenceThread } from "../fences/thread.ts";
import type { Content } from "../loading/content.ts";
import { countValues } from "../loading/count-values.ts";
import { decodeText } from "../loading/decode.ts";
import type { Findings } from "../loading/findings.ts";
import { type JsonFile, parseJsonFile } from "../loading/json-file.ts";
import { Pacer } from "../loading/pacer.ts";
import { fenceNameOf, MOST_FENCE_VALUES, roleOf } from "./layout.ts";
import type { Files } from "./scan.ts";

interface KnownFence {
  readonly fence: Json;
  readonly values: number;
  readonly warnings: readonly Diagnostic[];
}

const UNREAD: KnownFence = { fence: null, values: 0, warnings: [] };

/** An unchanged fence stays the same object through a reload, and so keeps its index. */
const knownFences = new WeakMap<Uint8Array, KnownFence>();

/** Rejects with a PolicyError. */
type FenceReader = (bytes: Uint8Array, file: string, warnings: Diagnostic[]) => Promise<Json>;

const readHere: FenceReader = async (...task) => (await import("../fences/read-fence.ts")).readFenceFile(...task);

/** Like `readContent`, while decisions are being made: large fences are read in a thread, which is slower in all. */
export async function readContentAside(files: Files, origin: string, findings: Findings): Promise<Content> {
  let thread: FenceThread | undefined;
  try {
    return await readContent(files, origin, findings, async (...task) => {
      thread ??= new (await import("../fences/thread.ts")).FenceThread();
      return thread.read(...task);
    });
  } finally {
    thread?.stop();
  }
}

/** Reads the files of a policy folder. Diagnostics put `origin` before each path. */
export async function readContent(
  files: Files,
  origin: string,
  findings: Findings,
  fenceReader = readHere,
): Promise<Content> {
  const documents: Source[] = [];
  const settings: { config?: JsonFile | undefined; secrets?: JsonFile | undefined } = {};
  const fences = new Map<string, Json>();
  const owners = new Map<string, string>();
  const pacer = new Pacer();
  let valuesLeft = MOST_FENCE_VALUES;

  const takeFence = async (bytes: Uint8Array, file: string): Promise<Json> => {
    if (valuesLeft < 0) return null;
    const { fence, values, warnings } = await readFence(bytes, file, findings, fenceReader);
    findings.warnings.push(...warnings);
    if ((valuesLeft -= values) >= 0) return fence;
    const message = `with this one, the fences hold more than ${MOST_FENCE_VALUES} values`;
    const hint = "thin them with geosapl convert --simplify";
    findings.errors.push(diagnoseFile(file, { code: "LIMIT", message, hint }));
    return null;
  };

  /** False if an earlier file is the same thing. */
  const claim = (what: string, file: string): boolean => {
    const other = owners.get(what);
    if (other === undefined) owners.set(what, file);
    else findings.errors.push(diagnoseFile(file, { code: "DUPLICATE_NAME", message: `${other} is ${what} already` }));
    return other === undefined;
  };

  for (const [path, bytes] of files) {
    const file = join(origin, path);
    const role = roleOf(path);
    if (role === "document") {
      findings.attempt(() => documents.push({ file, text: decodeText(bytes, file) }));
    } else if (role === "config" || role === "secrets") {
      const read = (): JsonFile => parseJsonFile({ file, text: decodeText(bytes, file) });
      if (claim(`the ${role}`, file)) settings[role] = findings.attempt(read);
    } else if (role === "fence") {
      const name = fenceNameOf(path);
      if (claim(`the fence ${name}`, file)) fences.set(name, await takeFence(bytes, file));
    } else if (role === "misnamed") {
      const hint = `to load it, rename it to ${parse(path).name}`;
      findings.warnings.push(diagnoseFile(file, { code: "UNREADABLE", message: "this file is not loaded", hint }));
    }
    if (pacer.isDue) await pacer.pause();
  }
  return { documents, config: settings.config, secrets: settings.secrets, fences };
}

async function readFence(bytes: Uint8Array, file: string, findings: Findings, read: FenceReader): Promise<KnownFence> {
  let known = knownFences.get(bytes);
  if (known) return known;
  const warnings: Diagnostic[] = [];
  try {
    const fence = await read(bytes, file, warnings);
    knownFences.set(bytes, (known = { fence, values: countValues(fence, MOST_FENCE_VALUES), warnings }));
    return known;
  } catch (cause) {
    findings.note(cause);
    return UNREAD;
  }
}
