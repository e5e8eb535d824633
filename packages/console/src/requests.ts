import { type Data, isArray, isObject, type Json, type JsonObject, messageOf, parseJson } from "@geosapl/engine";
import { didYouMean } from "@geosapl/language";
import { LIMITS } from "./limits.ts";
import type { Request } from "./protocol.ts";

export type Question = JsonObject & { readonly subject: Json; readonly action: Json; readonly resource: Json };

type Rule = readonly [expected: string, accepts: (value: Data) => boolean];

const isBetween = (value: Data, least: number, most: number): boolean =>
  typeof value === "number" && value >= least && value <= most;
const text: Rule = ["a string", (value) => typeof value === "string"];
const oneOf = (...words: Data[]): Rule => [`one of ${JSON.stringify(words)}`, (value) => words.includes(value)];
const metres = (least: number, most: number): Rule => [
  `from ${least} to ${most} metres`,
  (value) => value === undefined || value === null || isBetween(value, least, most),
];

const RULES: Record<Request["type"], Record<string, Rule>> = {
  ask: { subscription: text, mode: oneOf("sandbox", "live") },
  move: {
    device: text,
    position: [
      "a longitude within ±180 and a latitude within ±90",
      (value) => isArray(value) && value.length === 2 && isBetween(value[0], -180, 180) && isBetween(value[1], -90, 90),
    ],
    accuracy: metres(0, 1_000_000),
    altitude: metres(-20_000, 1_000_000),
  },
  signal: { device: text, signal: oneOf("reporting", "silent", "down") },
  wait: { ms: [`from 0 to ${LIMITS.waitMs}, which is a day`, (value) => isBetween(value, 0, LIMITS.waitMs)] },
  edit: { file: text, text: ["a string or null", (value) => value === null || typeof value === "string"] },
};

/** A message that names a type of request, or else undefined. Its other members are still unchecked. */
export function readEnvelope(message: string): (JsonObject & Pick<Request, "type">) | undefined {
  try {
    const value = JSON.parse(message) as Data;
    const isTyped = isObject(value) && typeof value.type === "string" && Object.hasOwn(RULES, value.type);
    return isTyped ? (value as JsonObject & Pick<Request, "type">) : undefined;
  } catch {
    return undefined;
  }
}

/** Throws what is wrong with it. */
export function checkRequest(envelope: JsonObject & Pick<Request, "type">): Request {
  for (const [key, [expected, accepts]] of Object.entries(RULES[envelope.type])) {
    if (!accepts(envelope[key])) throw new Error(`${key} must be ${expected}`);
  }
  return envelope as unknown as Request;
}

const REQUIRED_PARTS = ["subject", "action", "resource"];
const PARTS = [...REQUIRED_PARTS, "environment", "secrets"];

/** Throws what is wrong with it. */
export function readSubscription(json: string): Question {
  if (json.length > LIMITS.subscriptionCharacters) {
    throw new Error(`the subscription is longer than ${LIMITS.subscriptionCharacters} characters`);
  }
  let value: Data;
  try {
    value = parseJson(json);
  } catch (cause) {
    throw new Error(`the subscription cannot be read: ${messageOf(cause)}`, { cause });
  }
  if (!isObject(value)) throw new Error("a subscription is a JSON object with subject, action and resource");
  // A misspelt "environment" would silence every deny policy that reads it.
  const unknown = Object.keys(value)
    .find((key) => !PARTS.includes(key))
    ?.slice(0, 80);
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, PARTS) ?? `the parts are ${PARTS.join(", ")}`;
    throw new Error(`a subscription has no part ${JSON.stringify(unknown)}; ${hint}`);
  }
  const missing = REQUIRED_PARTS.filter((part) => value[part] === undefined);
  if (missing.length > 0) throw new Error(`the subscription has no ${missing.join(", no ")}`);
  if (!isObject(value.secrets ?? {})) throw new Error("the secrets of a subscription must be a JSON object");
  return value as Question;
}
