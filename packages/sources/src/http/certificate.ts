import { createSecureContext } from "node:tls";
import { type Data, isObject, type JsonObject } from "@geosapl/engine";
import type { ClientCertificate } from "../net/connect.ts";

// Tried once for each loaded configuration, not for each request.
const usable = new WeakSet<JsonObject>();

/** The client certificate in a set of secrets, as it is written. An object under either name is a set of its own. */
export function writtenCertificate(set: Data): ClientCertificate | undefined {
  if (!isObject(set)) return undefined;
  const [cert, key] = [set.certificate, set.privateKey].map((part) => (isObject(part) ? undefined : part));
  if (cert === undefined && key === undefined) return undefined;
  if (typeof cert === "string" && typeof key === "string") return { cert, key };
  throw new Error("an HTTP certificate and its privateKey go together, as strings");
}

/** Also throws if TLS cannot use it. */
export function readCertificate(set: Data): ClientCertificate | undefined {
  const certificate = writtenCertificate(set);
  if (!certificate || usable.has(set as JsonObject)) return certificate;
  try {
    if (!isPem(certificate)) throw new Error("not PEM");
    createSecureContext({ ...certificate });
  } catch (cause) {
    throw new Error("an HTTP certificate and its privateKey must be PEM texts that match, with no passphrase", {
      cause,
    });
  }
  usable.add(set as JsonObject);
  return certificate;
}

export function isPem({ cert, key }: ClientCertificate): boolean {
  return [cert, key].every((text) => text.includes("-----BEGIN "));
}
