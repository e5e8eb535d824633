import type { Hash } from "node:crypto";
import { createRequire } from "node:module";
import { identical, isObject, type Json, stringifyJson } from "@geosapl/engine";
import { moveMqttPasswords } from "@geosapl/sources";
import { readConfig } from "./config.ts";
import type { Content } from "./content.ts";

/** The hash up to the documents, by the first fence, so that an edit of a policy does not write out every fence again. */
const starts = new WeakMap<object, { readonly parts: readonly Json[]; readonly digest: Hash }>();

/** A hash of all that policies can see. Secrets, line endings and the names of documents have no part in it. */
export function contentIdOf({ config, documents, fences }: Content): string {
  // Loaded on first need: it adds to the start of every command.
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  const { algorithm, variables } = readConfig(config?.value, []);
  const { votingMode, defaultDecision, errorHandling } = algorithm;
  const parts: Json[] = [
    [votingMode, defaultDecision, errorHandling],
    moveMqttPasswords(variables, {}).variables,
    ...fences,
  ];
  const [fence] = fences.values();
  let start = isObject(fence) ? starts.get(fence) : undefined;
  if (!start || !identical(start.parts, parts)) {
    start = { parts, digest: createHash("sha256") };
    for (const part of parts) start.digest.update(stringifyJson(part));
    if (isObject(fence)) starts.set(fence, start);
  }
  const digest = start.digest.copy();
  for (const { text } of documents) digest.update(stringifyJson(text.replace(/\r\n?/g, "\n")));
  return `sha256:${digest.digest("hex").slice(0, 16)}`;
}
