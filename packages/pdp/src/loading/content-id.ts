import { createRequire } from "node:module";
import { stringifyJson } from "@geosapl/engine";
import { moveMqttPasswords } from "@geosapl/sources";
import { readConfig } from "./config.ts";
import type { Content } from "./content.ts";

/** A hash of all that policies can see. Secrets, line endings and the names of documents have no part in it. */
export function contentIdOf({ config, documents, fences }: Content): string {
  // Loaded on first need: it adds to the start of every command.
  const { createHash } = createRequire(import.meta.url)("node:crypto") as typeof import("node:crypto");
  const { algorithm, variables } = readConfig(config?.value, []);
  const { votingMode, defaultDecision, errorHandling } = algorithm;
  const parts = [
    [votingMode, defaultDecision, errorHandling],
    moveMqttPasswords(variables, {}).variables,
    ...fences,
    ...documents.map(({ text }) => text.replace(/\r\n?/g, "\n")),
  ];
  const digest = createHash("sha256");
  for (const part of parts) digest.update(stringifyJson(part));
  return `sha256:${digest.digest("hex").slice(0, 16)}`;
}
