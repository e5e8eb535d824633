import type { AttributeContext, Data, JsonObject } from "@geosapl/engine";
import { mayGetSecrets, originOf } from "../net/origin.ts";
import type { Headers } from "../net/requests.ts";
import { lookUp, secretOrigins, VARIABLE } from "./configuration.ts";
import { readHeaders } from "./headers.ts";

const CREDENTIAL_HEADERS = ["authorization", "proxy-authorization", "cookie", "x-api-key"];

/** The policy's headers, over the subscription's secrets and under the PDP's, as far as `url` may get secrets. */
export function headersFor(
  context: Pick<AttributeContext, "variables" | "secrets" | "subscriptionSecrets">,
  url: URL,
  settings: JsonObject,
  constant: Data,
): { headers: Headers; hasSecrets: boolean } {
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

  const place = secretsKey === undefined ? ["http", "headers"] : ["http", secretsKey, "headers"];
  const ofPdp = readHeaders(lookUp(context.secrets, ...place));
  const ofSubscription = readHeaders(lookUp(context.subscriptionSecrets, ...place));
  const hasSecrets = Object.keys({ ...ofSubscription, ...ofPdp }).length > 0;
  return { headers: { ...ofSubscription, ...written, ...ofPdp }, hasSecrets };
}
