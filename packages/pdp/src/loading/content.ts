import { copyValue, isError, type Json } from "@geosapl/engine";
import { diagnoseFile, PolicyError, type Source } from "@geosapl/language";
import type { PdpConfig } from "./config.ts";
import type { Findings } from "./findings.ts";
import { givenJson, type JsonFile, parseJsonFile } from "./json-file.ts";

/** All that a PDP decides with, wherever it came from: read, but not yet checked against each other. */
export interface Content {
  readonly documents: readonly Source[];
  readonly config: JsonFile | undefined;
  readonly secrets: JsonFile | undefined;
  /** FeatureCollections by name. One that could not be read is null, so that its name is still known. */
  readonly fences: ReadonlyMap<string, Json>;
}

/** What a program may give in place of a folder. */
export interface GivenContent {
  /** The texts of SAPL documents. Give `{ file, text }` to choose the name in diagnostics. */
  readonly documents?: readonly (string | Source)[] | undefined;
  /** The content of pdp.json, as an object or as text. */
  readonly config?: PdpConfig | string | undefined;
  /** GeoJSON by name. Each becomes `fences.NAME`, as a FeatureCollection. */
  readonly fences?: Readonly<Record<string, unknown>> | undefined;
}

export async function readGiven(given: GivenContent, findings: Findings): Promise<Content> {
  const { documents = [], config } = given;
  if (!Array.isArray(documents)) throw new TypeError("documents is an array of SAPL texts");
  // All is copied before the first await, after which the caller may change it.
  const sources = documents.map(toSource);
  const configFile = findings.attempt(() => {
    if (config === undefined) return undefined;
    return typeof config === "string" ? parseJsonFile({ file: "pdp.json", text: config }) : givenJson("config", config);
  });
  const copies = Object.entries(given.fences ?? {}).map(([name, fence]) => [name, copyValue(fence)] as const);

  const fences = new Map<string, Json>();
  for (const [name, copy] of copies) {
    const { checkFence } = await import("../fences/read-fence.ts");
    const file = `fences.${name}`;
    const fence = findings.attempt(() => {
      if (!isError(copy)) return checkFence(copy, file, findings.warnings);
      throw new PolicyError([diagnoseFile(file, { code: "INVALID_FENCE", message: copy.message })]);
    });
    fences.set(name, fence ?? null);
  }
  return { documents: sources, config: configFile, secrets: undefined, fences };
}

function toSource(document: unknown, index: number): Source {
  if (typeof document === "string") return { file: `documents[${index}]`, text: document };
  const { file, text } = (document ?? {}) as Partial<Source>;
  if (typeof file === "string" && typeof text === "string") return { file, text };
  throw new TypeError(`documents[${index}] is neither a string nor { file, text }`);
}
