import { type Data, didYouMean, getKey, isArray, isObject, messageOf } from "@geosapl/engine";
import type { JsonObject, SettingProblem } from "@geosapl/engine";
import { isOrigin } from "../net/origin.ts";
import { readTrustStore } from "../net/trust-store.ts";
import { isPem, readCertificate, writtenCertificate } from "./certificate.ts";
import { readHeaders } from "./headers.ts";
import { PROXY_SECRETS, readNoProxy, readProxyAuthorization, readProxyOrigin } from "./proxy.ts";

export const VARIABLE = "httpPipConfig";
const KEYS = ["secretOrigins", "tlsTrustStore", "proxy", "noProxy"];
const CERTIFICATE_KEYS = ["certificate", "privateKey"];

type Path = SettingProblem["path"];

/** Follows keys through nested objects. */
export function lookUp(value: Data, ...keys: string[]): Data {
  return keys.reduce((outer, key) => (isObject(outer) ? getKey(outer, key) : undefined), value);
}

/** The origins that may get a set of secrets at a computed address: one list for all sets, or one for each name. */
export function secretOrigins(variables: JsonObject, secretsKey: string | undefined): string[] {
  const all = lookUp(variables, VARIABLE, "secretOrigins");
  const listed = isArray(all) || secretsKey === undefined ? all : lookUp(all, secretsKey);
  return isArray(listed) ? listed.filter((origin) => typeof origin === "string") : [];
}

// Read once for each loaded configuration, not for each request.
const trustStores = new WeakMap<JsonObject, string>();

export function trustStore(variables: JsonObject): string | undefined {
  const settings = getKey(variables, VARIABLE);
  if (!isObject(settings) || settings.tlsTrustStore === undefined) return undefined;
  if (typeof settings.tlsTrustStore !== "string") throw new Error("tlsTrustStore must name a PEM file of certificates");
  const certificates = trustStores.get(settings) ?? readTrustStore(settings.tlsTrustStore);
  trustStores.set(settings, certificates);
  return certificates;
}

export function checkSettings(variables: JsonObject, secrets: JsonObject): SettingProblem[] {
  const ofProxy = attempt(["secrets", PROXY_SECRETS], () => readProxyAuthorization(getKey(secrets, PROXY_SECRETS)));
  return [...checkVariable(variables), ...checkSecrets(getKey(secrets, "http")), ...ofProxy];
}

function checkVariable(variables: JsonObject): SettingProblem[] {
  return checkMembers(getKey(variables, VARIABLE), ["variables", VARIABLE], (key, value, path) => {
    if (key === "tlsTrustStore") return attempt(path, () => trustStore(variables));
    if (key === "proxy") return attempt(path, () => readProxyOrigin(value));
    if (key === "noProxy") return attempt(path, () => readNoProxy(value));
    if (key !== "secretOrigins") {
      return [{ path, message: `there is no HTTP setting ${JSON.stringify(key)}`, hint: didYouMean(key, KEYS) }];
    }
    if (!isObject(value)) return checkOrigins(value, path);
    return checkMembers(value, path, (_, list, place) => checkOrigins(list, place));
  });
}

function checkOrigins(list: Data, path: Path): SettingProblem[] {
  if (!isArray(list)) return [{ path, message: "expected an array of origins" }];
  const message = 'expected an origin such as "https://example.com:8443", with no path or wildcard';
  return list.flatMap((origin, index) => (isOrigin(origin) ? [] : [{ path: [...path, index], message }]));
}

function checkSecrets(set: Data, place: Path = ["secrets", "http"], isNamed = false): SettingProblem[] {
  const ofMembers = checkMembers(set, place, (key, value, path) => {
    if (key === "headers") return attempt(path, () => readHeaders(value));
    if (isObject(value) && !isNamed) return checkSecrets(value, path, true);
    if (!isObject(value) && CERTIFICATE_KEYS.includes(key)) return [];
    const message = 'this is ignored: HTTP secrets stand under "headers", "certificate" and "privateKey"';
    return [{ path, message, severity: "warning" }];
  });
  const ofCertificate = attempt(place, () => {
    // Other text may stand in for an environment variable that is not set where a folder is checked.
    const written = writtenCertificate(set);
    if (written && isPem(written)) readCertificate(set);
  });
  return [...ofMembers, ...ofCertificate];
}

function checkMembers(
  object: Data,
  path: Path,
  check: (key: string, value: Data, path: Path) => SettingProblem[],
): SettingProblem[] {
  if (object === undefined) return [];
  if (!isObject(object)) return [{ path, message: "expected an object" }];
  return Object.entries(object).flatMap(([key, value]) => check(key, value, [...path, key]));
}

function attempt(path: Path, check: () => unknown): SettingProblem[] {
  try {
    check();
    return [];
  } catch (cause) {
    return [{ path, message: messageOf(cause) }];
  }
}
