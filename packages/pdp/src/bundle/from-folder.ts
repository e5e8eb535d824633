// What a bundle takes of a policy folder.
import { isArray, isObject, type Json, type JsonObject, stringifyJson } from "@geosapl/engine";
import { type Diagnostic, PolicyError } from "@geosapl/language";
import { moveMqttPasswords } from "@geosapl/sources";
import { FENCES_FOLDER, roleOf } from "../folder/layout.ts";
import type { Files } from "../folder/scan.ts";
import { inspectFolder, type InspectOptions } from "../inspect.ts";
import { objectAt, readConfig } from "../loading/config.ts";
import { contentIdOf } from "../loading/content-id.ts";
import { decodeText } from "../loading/decode.ts";
import { isEnvironmentVariable } from "../loading/secrets.ts";
import { CONFIG } from "./archive.ts";
import { refusal } from "./refusal.ts";

export interface Selection extends Pick<InspectOptions, "libraries"> {
  readonly includeSecrets?: boolean | undefined;
  /** For policies that call libraries of the program that will load them. */
  readonly allowUnknownNames?: boolean | undefined;
}

export interface Selected {
  readonly files: Files;
  readonly configurationId: string;
  /** The places of the secrets that stay out, such as `secrets.mqtt.password`. */
  readonly leftOut: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Rejects with a PolicyError if the folder would not load. Texts become UTF-8, and all settings one strict pdp.json. */
export async function selectFiles(directory: string, selection: Selection): Promise<Selected> {
  const { libraries } = selection;
  const { findings, content, secrets, files: read } = await inspectFolder(directory, { libraries });
  const isAllowed = ({ code }: Diagnostic): boolean => code === "UNKNOWN_NAME" && selection.allowUnknownNames === true;
  if (!findings.errors.every(isAllowed)) throw new PolicyError(findings.errors);
  if (content.documents.length === 0) throw refusal(directory, "there is no .sapl file here");

  const { algorithm, variables, configurationId = contentIdOf(content) } = readConfig(content.config?.value, []);
  const leftOut: string[] = [];
  const open = selection.includeSecrets ? { variables, secrets } : withoutSecrets(variables, secrets, leftOut);
  const config = { ...objectAt([], content.config?.value, []), configurationId, algorithm, ...open };

  const files = new Map<string, Uint8Array>([[CONFIG, Buffer.from(`${stringifyJson(config, 2)}\n`)]]);
  for (const [path, bytes] of read) {
    const role = roleOf(path);
    if (role === "document") files.set(path, Buffer.from(decodeText(bytes, path)));
    if (role === "fence") files.set(FENCES_FOLDER + path.slice(FENCES_FOLDER.length), bytes);
  }
  return { files, configurationId, leftOut, warnings: [...findings.errors, ...findings.warnings] };
}

/** `${NAME}` stays: it only says where a secret is. */
export function withoutSecrets(
  variables: JsonObject,
  secrets: JsonObject,
  leftOut: string[],
): { variables: JsonObject; secrets: JsonObject | undefined } {
  const isOpen = (value: Json | undefined): boolean =>
    isArray(value) ? value.every(isOpen) : isEnvironmentVariable(value);
  const stays = (value: Json, place: string): boolean => {
    if (!isOpen(value)) leftOut.push(place);
    return isOpen(value);
  };
  const prune = (object: JsonObject, place: string): JsonObject | undefined => {
    const kept = Object.entries(object).flatMap(([key, value]): [string, Json][] => {
      if (!isObject(value)) return stays(value, `${place}.${key}`) ? [[key, value]] : [];
      const inner = prune(value, `${place}.${key}`);
      return inner ? [[key, inner]] : [];
    });
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  };
  const moved = moveMqttPasswords(variables, {}, (value, place) => stays(value, `variables.${place}.password`));
  return { variables: moved.variables, secrets: prune(secrets, "secrets") };
}
