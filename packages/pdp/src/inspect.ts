import { join } from "node:path";
import { isArray, isObject, type Json, type JsonObject, secretTexts } from "@geosapl/engine";
import type { Source } from "@geosapl/language";
import { Folder } from "./folder/folder.ts";
import { fenceNameOf, roleOf } from "./folder/layout.ts";
import { readContent } from "./folder/read-content.ts";
import type { Files } from "./folder/scan.ts";
import { Catalogue } from "./loading/catalogue.ts";
import { objectAt, readConfig } from "./loading/config.ts";
import type { Content } from "./loading/content.ts";
import { decodeText } from "./loading/decode.ts";
import { Findings } from "./loading/findings.ts";
import type { JsonFile } from "./loading/json-file.ts";
import { compilePolicies } from "./loading/policies.ts";
import { mergeSecrets, resolveEnvironment } from "./loading/secrets.ts";
import type { CommonOptions } from "./options.ts";

/** A folder as far as it could be read, and all that loading it finds wrong. */
export interface Inspection {
  readonly findings: Findings;
  readonly files: Files;
  readonly content: Content;
  /** The texts of pdp.json and secrets.json, comments included. */
  readonly settings: readonly Source[];
  /** The file of each fence, by its name. */
  readonly fenceFiles: ReadonlyMap<string, string>;
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
  /** What no output may show. */
  readonly secretTexts: readonly string[];
}

export interface InspectOptions extends Pick<CommonOptions, "libraries"> {
  /** For a caller that follows the folder. */
  readonly folder?: Folder | undefined;
}

/** Loads a folder as a PDP would, but starts no source. A fault of the folder is a finding, not a rejection. */
export async function inspectFolder(
  directory: string,
  { folder = new Folder(directory), libraries }: InspectOptions = {},
): Promise<Inspection> {
  const findings = new Findings();
  const files = await folder.readFiles().catch((cause: unknown) => {
    findings.note(cause);
    return new Map<string, Uint8Array>();
  });
  const content = await readContent(files, directory, findings);

  const tried = { ...content, config: withStandIns(content.config), secrets: withStandIns(content.secrets) };
  const later = new Findings();
  await compilePolicies(tried, new Catalogue(libraries), later).catch((cause: unknown) => findings.note(cause));
  findings.warnings.push(...later.warnings);
  for (const warning of later.cleartext) findings.cleartext.add(warning);

  const settings: Source[] = [];
  const fenceFiles = new Map<string, string>();
  for (const [path, bytes] of files) {
    const [file, role] = [join(directory, path), roleOf(path)];
    if (role === "fence") fenceFiles.set(fenceNameOf(path), file);
    // Its faults are among the findings already, as are those of the settings below.
    if (role === "config" || role === "secrets") {
      new Findings().attempt(() => settings.push({ file, text: decodeText(bytes, file) }));
    }
  }
  const config = readConfig(content.config?.value, []);
  const secrets = mergeSecrets(config.secrets, objectAt([], content.secrets?.value, []), [], []);
  const texts = secretTexts(resolveEnvironment(secrets, [], []));
  return { findings, files, content, settings, fenceFiles, variables: config.variables, secrets, secretTexts: texts };
}

/** A folder is mostly checked where its secrets are not, so an environment variable that is not set gets a stand-in. */
function withStandIns(file: JsonFile | undefined): JsonFile | undefined {
  const fill = (value: Json): Json => {
    if (isArray(value)) return value.map((item) => fill(item ?? null));
    if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, fill(member)]));
    const unset: Parameters<typeof resolveEnvironment>[2] = [];
    resolveEnvironment(value, [], unset);
    return unset.length > 0 ? "not-set" : value;
  };
  return file && { ...file, value: fill(file.value) };
}
