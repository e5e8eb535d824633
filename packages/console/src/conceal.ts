import {
  type Data,
  isArray,
  isObject,
  type Json,
  type JsonObject,
  LONGEST_TEXT,
  maskSecrets,
  secretTexts,
} from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import type { Inspection } from "@geosapl/pdp/internal";
import { CREDENTIAL_NAME, credentialsWrittenIn } from "@geosapl/testing/internal";

/** Below these, the keys are somebody's data rather than the protocol's. */
const FOREIGN = new Set(["entity", "arguments", "value", "obligations", "advice", "resource", "properties"]);
/** The page acts on these, so a password such as "live" must not garble them. */
const OWN = new Set(["type", "mode", "id", "file", "signal", "decision", "result", "kind", "request", "code"]);
/** So that what is dropped does not tell the exact length of a secret. */
const DROPPED_IN_STEPS_OF = 32;

/** What the page must never see: the secrets, and credentials that were written where policies can read them. */
export function secretsOf(folder: Inspection): string[] {
  const written = credentialsWrittenIn(folder);
  mapTexts(folder.variables, (text, key) => {
    if (CREDENTIAL_NAME.test(key)) written.push(text);
    return text;
  });
  return [...folder.secretTexts, ...secretTexts(written)];
}

export function hide(text: string, secrets: readonly string[]): string {
  return maskSecrets(maskCredentials(text), secrets);
}

/** The variables as a policy typed in the page may see them. It could re-encode whatever it reads, past any mask. */
export function withoutCredentials(variables: JsonObject, secrets: readonly string[]): Json {
  return mapTexts(variables, (text, key) => (CREDENTIAL_NAME.test(key) ? "***" : hide(text, secrets)));
}

function mapTexts(value: Json, change: (text: string, key: string) => string, key = ""): Json {
  if (typeof value === "string") return change(value, key);
  if (isArray(value)) return value.map((item) => mapTexts(item ?? null, change, key));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, mapTexts(member, change, name)]));
}

/** The last check on everything that is sent, since a source may repeat a credential in its answer. */
export function conceal<T extends object>(message: T, secrets: readonly string[]): T {
  if (secrets.length === 0) return message;
  const visit = (value: Data, isForeign: boolean): Data => {
    if (typeof value === "string") return mask(value, secrets);
    if (isArray(value)) return value.map((item) => visit(item, isForeign));
    if (!isObject(value)) return value;
    const members = Object.entries(value).map(([key, member]) => [
      isForeign ? mask(key, secrets) : key,
      !isForeign && OWN.has(key) ? member : visit(member, isForeign || FOREIGN.has(key)),
    ]);
    return Object.fromEntries(members) as Data;
  };
  return visit(message as Data, false) as T;
}

function mask(text: string, secrets: readonly string[]): string {
  const masked = maskSecrets(text, secrets);
  if (text.length <= LONGEST_TEXT || !text.endsWith("…")) return masked;
  // The cut may have gone through a secret. The end goes whatever it is: were it compared with the secrets, a typed
  // policy or subscription could find one out letter by letter.
  const longest = secrets.reduce((most, { length }) => Math.max(most, length), 0);
  return `${masked.slice(0, -Math.ceil(longest / DROPPED_IN_STEPS_OF) * DROPPED_IN_STEPS_OF)}…`;
}

export function longestFirst(...lists: (readonly string[])[]): string[] {
  return [...new Set(lists.flat())].sort((first, second) => second.length - first.length);
}
