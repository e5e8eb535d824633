import type { JsonObject } from "@geosapl/engine";
import type { Files } from "../folder/scan.ts";
import { objectAt, readConfig } from "../loading/config.ts";
import { decodeText } from "../loading/decode.ts";
import { parseJsonFile } from "../loading/json-file.ts";
import { CONFIG } from "./archive.ts";
import { withoutSecrets } from "./from-folder.ts";

/** A bundle's pdp.json as it may be shown, and the places of the secrets that it holds. Throws a PolicyError. */
export function describeConfig(files: Files): { config: object; secrets: readonly string[] } {
  const { value } = parseJsonFile({ file: CONFIG, text: decodeText(files.get(CONFIG)!, CONFIG) });
  const { variables, secrets } = readConfig(value, []);
  const places: string[] = [];
  const config: JsonObject = objectAt([], value, []);
  return { config: { ...config, ...withoutSecrets(variables, secrets, places) }, secrets: places };
}
