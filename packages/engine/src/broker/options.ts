import { didYouMean } from "@geosapl/language";
import type { AttributeOptions } from "../library/attribute.ts";
import type { SettingProblem } from "../library/library.ts";
import { getKey, isObject, type Json, type JsonObject } from "../values/value.ts";

const DEFAULTS: AttributeOptions = {
  initialTimeOutMs: 3000,
  pollIntervalMs: 30_000,
  retries: 3,
  backoffMs: 1000,
  fresh: false,
};

const LEAST = new Map([
  ["initialTimeOutMs", 1],
  ["pollIntervalMs", 1],
  ["retries", 0],
  ["backoffMs", 50],
]);

/** What the PDP's variables set for all attributes. */
export function defaultOptionsIn(variables: JsonObject): JsonObject {
  const defaults = getKey(variables, "attributeFinderOptions");
  return isObject(defaults) ? defaults : {};
}

/** Lays `written` over `defaults` over the built-in options, and lists the problems of `written`. */
export function readOptions(
  defaults: JsonObject,
  written: JsonObject,
): { options: AttributeOptions; problems: SettingProblem[] } {
  const options: Record<string, Json> = { ...DEFAULTS };
  for (const [key, value] of [...Object.entries(defaults), ...Object.entries(written)]) {
    if (Object.hasOwn(DEFAULTS, key)) options[key] = typeof value === "bigint" ? Number(value) : value;
    if (key === "pollIntervalMs") options.isPollIntervalWritten = true;
    if (key === "retries") options.areRetriesWritten = true;
  }
  const problems = Object.entries(written).flatMap(([key, value]) => problemWith(key, value) ?? []);
  return { options: options as unknown as AttributeOptions, problems };
}

function problemWith(key: string, value: Json): SettingProblem | undefined {
  const path = [key];
  if (key === "fresh") return typeof value === "boolean" ? undefined : { path, message: "fresh must be true or false" };
  const least = LEAST.get(key);
  if (least === undefined) {
    const hint = didYouMean(key, Object.keys(DEFAULTS));
    return { path, message: `there is no attribute option ${key}, so it is ignored`, hint, severity: "warning" };
  }
  const isValid = (typeof value === "bigint" || Number.isInteger(value)) && Number(value) >= least;
  return isValid ? undefined : { path, message: `${key} must be a whole number of at least ${least}` };
}
