import { getKey, isArray, isObject, type Json, type JsonObject, setKey, type SettingProblem } from "@geosapl/engine";
import type { JsonPath } from "./json-file.ts";

const ENVIRONMENT_VARIABLE = /^\$\{([A-Za-z_]\w*)\}$/;

export function isEnvironmentVariable(value: unknown): boolean {
  return typeof value === "string" && ENVIRONMENT_VARIABLE.test(value);
}

/** Replaces each string that is `${NAME}` as a whole by that environment variable. */
export function resolveEnvironment(value: Json, path: JsonPath, problems: SettingProblem[]): Json {
  if (isArray(value)) return value.map((item, index) => resolveEnvironment(item ?? null, [...path, index], problems));
  if (isObject(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => [key, resolveEnvironment(member, [...path, key], problems)]),
    );
  }
  const name = typeof value === "string" ? ENVIRONMENT_VARIABLE.exec(value)?.[1] : undefined;
  if (name === undefined) return value;
  const resolved = process.env[name];
  if (typeof resolved === "string") return resolved;
  problems.push({ path, message: `the environment variable ${name} is not set` });
  return "";
}

/** Joins the secrets of pdp.json and secrets.json. One on which they differ is a problem. */
export function mergeSecrets(
  first: JsonObject,
  second: JsonObject,
  path: JsonPath,
  problems: SettingProblem[],
): JsonObject {
  const merged = { ...first };
  for (const [key, value] of Object.entries(second)) {
    const other = getKey(first, key);
    if (other === undefined || other === value) setKey(merged, key, value);
    else if (isObject(other) && isObject(value))
      setKey(merged, key, mergeSecrets(other, value, [...path, key], problems));
    else problems.push({ path: [...path, key], message: "this stands in pdp.json too", hint: "remove one of them" });
  }
  return merged;
}
