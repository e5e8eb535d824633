import { type Data, describeType, getKey, isObject, type JsonObject, readOptions } from "@geosapl/engine";
import type { SettingProblem } from "@geosapl/engine";
import { type Algorithm, DEFAULT_DECISIONS, didYouMean, ERROR_HANDLINGS, OLDER_ALGORITHMS } from "@geosapl/language";
import { isSubscriptionElement, olderAlgorithm, VOTING_MODES } from "@geosapl/language";
import type { JsonPath } from "./json-file.ts";

/** The content of pdp.json, as a program gives it. */
export interface PdpConfig {
  /** The default is PRIORITY_DENY, DENY, PROPAGATE. A name such as `DENY_OVERRIDES` is taken too. */
  readonly algorithm?: Readonly<Record<keyof Algorithm, string>> | string | undefined;
  readonly variables?: Readonly<Record<string, unknown>> | undefined;
  readonly secrets?: Readonly<Record<string, unknown>> | undefined;
  /** Names this version of the policies. The default is a hash of their content. */
  readonly configurationId?: string | undefined;
  readonly compilerFlags?: Readonly<Record<string, unknown>> | undefined;
  readonly compilerOptions?: Readonly<Record<string, unknown>> | undefined;
}

export interface Config {
  readonly algorithm: Algorithm;
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
  readonly configurationId: string | undefined;
  readonly maxPolicyDocuments: number;
}

const DEFAULT_ALGORITHM: Algorithm = {
  votingMode: "PRIORITY_DENY",
  defaultDecision: "DENY",
  errorHandling: "PROPAGATE",
};
const DEFAULT_MAX_DOCUMENTS = 10_000;

const KEYS = ["algorithm", "variables", "secrets", "configurationId", "compilerFlags", "compilerOptions", "$schema"];
const ALGORITHM_FIELDS = {
  votingMode: VOTING_MODES,
  defaultDecision: DEFAULT_DECISIONS,
  errorHandling: ERROR_HANDLINGS,
};
// All but the first tune the reference's compiler, and change no decision.
const COMPILER_FLAGS = [
  ...["maxPolicyDocuments", "indexing", "maxDnfClauses", "unrollInOperator", "minPoliciesForIndexing"],
  ...["maxIndexNodes", "lowLatencyMode", "maxTotalSizeMegabytes"],
];

/** Checks the content of pdp.json. A faulty part is reported and takes its default. */
export function readConfig(content: Data, problems: SettingProblem[]): Config {
  const top = objectAt([], content, problems);
  problems.push(...unknownKeys([], top, KEYS));
  const section = (key: string): JsonObject => objectAt([key], getKey(top, key), problems);

  const variables = section("variables");
  for (const name of Object.keys(variables).filter(isSubscriptionElement)) {
    problems.push({ path: ["variables", name], message: "no policy can read this: the name means the subscription's" });
  }
  const optionsPath = ["variables", "attributeFinderOptions"];
  const options = objectAt(optionsPath, getKey(variables, "attributeFinderOptions"), problems);
  for (const problem of readOptions({}, options).problems) {
    problems.push({ ...problem, path: [...optionsPath, ...problem.path] });
  }

  const id = getKey(top, "configurationId") ?? "";
  if (typeof id !== "string") problems.push({ path: ["configurationId"], message: "expected a string" });
  const flagsKey = Object.hasOwn(top, "compilerOptions") ? "compilerOptions" : "compilerFlags";
  return {
    algorithm: readAlgorithm(getKey(top, "algorithm"), problems),
    variables,
    secrets: section("secrets"),
    configurationId: typeof id === "string" && id.trim() !== "" ? id : undefined,
    maxPolicyDocuments: readMaxDocuments(flagsKey, section(flagsKey), problems),
  };
}

export function objectAt(path: JsonPath, value: Data, problems: SettingProblem[]): JsonObject {
  if (isObject(value)) return value;
  if (value !== undefined && value !== null) {
    problems.push({ path, message: `expected an object, got ${describeType(value)}` });
  }
  return {};
}

function unknownKeys(path: JsonPath, object: JsonObject, known: readonly string[]): SettingProblem[] {
  return Object.keys(object)
    .filter((key) => !known.includes(key))
    .map((key) => ({ path: [...path, key], message: "there is no such key", hint: choices(key, known) }));
}

function choices(written: Data, known: readonly string[]): string {
  return (typeof written === "string" ? didYouMean(written, known) : undefined) ?? `write one of: ${known.join(", ")}`;
}

function readMaxDocuments(key: string, flags: JsonObject, problems: SettingProblem[]): number {
  for (const problem of unknownKeys([key], flags, COMPILER_FLAGS)) problems.push({ ...problem, severity: "warning" });
  const most = getKey(flags, "maxPolicyDocuments") ?? DEFAULT_MAX_DOCUMENTS;
  if (typeof most === "number" && Number.isInteger(most) && most > 0) return most;
  problems.push({ path: [key, "maxPolicyDocuments"], message: "expected a whole number above 0" });
  return DEFAULT_MAX_DOCUMENTS;
}

function readAlgorithm(value: Data, problems: SettingProblem[]): Algorithm {
  if (value === undefined || value === null) return DEFAULT_ALGORITHM;
  const path = ["algorithm"];
  const algorithm = typeof value === "string" ? namedAlgorithm(value, problems) : spelledAlgorithm(value, problems);
  if (algorithm?.votingMode !== "FIRST") return algorithm ?? DEFAULT_ALGORITHM;
  const hint = "put the policies into a set, which has an order";
  problems.push({ path, message: "no document comes first, since those of a PDP have no order", hint });
  return DEFAULT_ALGORITHM;
}

function namedAlgorithm(name: string, problems: SettingProblem[]): Algorithm | undefined {
  const algorithm = olderAlgorithm(name);
  if (algorithm) return algorithm;
  const hint = didYouMean(name, OLDER_ALGORITHMS.keys()) ?? `write it like ${JSON.stringify(DEFAULT_ALGORITHM)}`;
  problems.push({ path: ["algorithm"], message: `there is no algorithm ${JSON.stringify(name)}`, hint });
  return undefined;
}

function spelledAlgorithm(value: Data, problems: SettingProblem[]): Algorithm | undefined {
  const before = problems.length;
  const fields = objectAt(["algorithm"], value, problems);
  problems.push(...unknownKeys(["algorithm"], fields, Object.keys(ALGORITHM_FIELDS)));
  if (problems.length > before) return undefined;
  for (const [key, allowed] of Object.entries<readonly string[]>(ALGORITHM_FIELDS)) {
    const field = getKey(fields, key);
    if (typeof field === "string" && allowed.includes(field)) continue;
    const found = typeof field === "string" ? JSON.stringify(field) : describeType(field);
    const message = field === undefined ? "this key is missing" : `${found} is not one of its values`;
    problems.push({ path: ["algorithm", key], message, hint: choices(field, allowed) });
  }
  return problems.length === before ? (fields as unknown as Algorithm) : undefined;
}
