import type { AttributeContext, Data, JsonObject } from "@geosapl/engine";
import type { ClientCertificate } from "../net/connect.ts";
import { isEncrypted, mayGetSecrets, originOf } from "../net/origin.ts";
import type { Headers } from "../net/requests.ts";
import { readCertificate } from "./certificate.ts";
import { lookUp, secretOrigins, VARIABLE } from "./configuration.ts";
import { readHeaders } from "./headers.ts";

const CREDENTIAL_HEADERS = ["authorization", "proxy-authorization", "cookie", "x-api-key"];

/**
 * The policy's headers, over the subscription's secrets and under the PDP's, and the PDP's client certificate, as far as
 * `url` may get secrets.
 */
export function credentialsFor(
  context: Pick<AttributeContext, "variables" | "secrets" | "subscriptionSecrets">,
  url: URL,
  settings: JsonObject,
  constant: Data,
): { headers: Headers; certificate?: ClientCertificate | undefined; hasSecrets: boolean } {
  const { secretsKey } = settings;
  if (secretsKey !== undefined && typeof secretsKey !== "string") throw new Error("secretsKey must be a string");
  const written = readHeaders(settings.headers);
  const isFixed = ["baseUrl", "secretsKey"].every((key) => lookUp(constant, key) === settings[key]);

  if (!mayGetSecrets(url, isFixed, secretOrigins(context.variables, secretsKey))) {
    const fixed = readHeaders(lookUp(constant, "headers"));
    if (secretsKey === undefined && !CREDENTIAL_HEADERS.some((name) => name in fixed)) {
      return { headers: written, hasSecrets: false };
    }
    throw new Error(
      `baseUrl or secretsKey is computed, so ${originOf(url)} gets credentials only if ${VARIABLE}.secretOrigins lists it`,
    );
  }

  const place = secretsKey === undefined ? ["http"] : ["http", secretsKey];
  const certificate = isEncrypted(url) ? readCertificate(lookUp(context.secrets, ...place)) : undefined;
  if (certificate && lookUp(constant, "secretsKey") !== secretsKey) {
    throw new Error("secretsKey must be a constant to name a client certificate");
  }
  const ofPdp = readHeaders(lookUp(context.secrets, ...place, "headers"));
  const ofSubscription = readHeaders(lookUp(context.subscriptionSecrets, ...place, "headers"));
  const hasSecrets = certificate !== undefined || Object.keys({ ...ofSubscription, ...ofPdp }).length > 0;
  return { headers: { ...ofSubscription, ...written, ...ofPdp }, certificate, hasSecrets };
}
