import { createPrivateKey, X509Certificate } from "node:crypto";
import type { ServerOptions } from "node:https";
import type { TlsOptions } from "./options.ts";

/** Node's options, once each part has been read: OpenSSL's own errors name no setting, and it skips a broken CA. */
export function toNodeTls({ cert, key, passphrase, clientCa }: TlsOptions): ServerOptions {
  const certificate = attempt(() => new X509Certificate(cert), "tls.cert is not a certificate");
  const privateKey = attempt(
    () => createPrivateKey({ key, passphrase: passphrase ?? "" }),
    "tls.key is not a private key, or tls.passphrase does not open it",
  );
  if (!certificate.checkPrivateKey(privateKey)) throw new TypeError("tls.key is not the key of tls.cert");
  const options: ServerOptions = { cert, key, passphrase, minVersion: "TLSv1.2" };
  if (clientCa === undefined) return options;
  attempt(() => new X509Certificate(clientCa), "tls.clientCa is not a certificate");
  return { ...options, ca: clientCa, requestCert: true, rejectUnauthorized: true };
}

function attempt<T>(read: () => T, fault: string): T {
  try {
    return read();
  } catch (cause) {
    throw new TypeError(fault, { cause });
  }
}
