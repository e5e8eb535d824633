import { createHash } from "node:crypto";
import { param, type Parameter } from "@geosapl/engine";

// Policies compare these with the names that Java gives them.
export const SIGNATURE_NAMES: ReadonlyMap<string, string> = new Map([
  ["1.2.840.113549.1.1.2", "MD2withRSA"],
  ["1.2.840.113549.1.1.4", "MD5withRSA"],
  ["1.2.840.113549.1.1.5", "SHA1withRSA"],
  ["1.2.840.113549.1.1.10", "RSASSA-PSS"],
  ["1.2.840.113549.1.1.11", "SHA256withRSA"],
  ["1.2.840.113549.1.1.12", "SHA384withRSA"],
  ["1.2.840.113549.1.1.13", "SHA512withRSA"],
  ["1.2.840.113549.1.1.14", "SHA224withRSA"],
  ["1.2.840.10045.4.1", "SHA1withECDSA"],
  ["1.2.840.10045.4.3.1", "SHA224withECDSA"],
  ["1.2.840.10045.4.3.2", "SHA256withECDSA"],
  ["1.2.840.10045.4.3.3", "SHA384withECDSA"],
  ["1.2.840.10045.4.3.4", "SHA512withECDSA"],
  ["1.2.840.10040.4.3", "SHA1withDSA"],
  ["2.16.840.1.101.3.4.3.1", "SHA224withDSA"],
  ["2.16.840.1.101.3.4.3.2", "SHA256withDSA"],
  ["1.3.101.112", "Ed25519"],
  ["1.3.101.113", "Ed448"],
]);

export const KEY_NAMES: ReadonlyMap<string, string> = new Map([
  ["1.2.840.113549.1.1.1", "RSA"],
  ["1.2.840.113549.1.1.10", "RSASSA-PSS"],
  ["1.2.840.10045.2.1", "EC"],
  ["1.2.840.10040.4.1", "DSA"],
  ["1.3.101.110", "XDH"],
  ["1.3.101.111", "XDH"],
  ["1.3.101.112", "EdDSA"],
  ["1.3.101.113", "EdDSA"],
]);

const HASHES = ["SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512", "SHA3-256", "SHA3-384", "SHA3-512"];
const spelled = (name: string): string => name.toLowerCase().replace("sha-", "sha");
const KNOWN_HASHES = new Set(HASHES.map(spelled));
const hashName = param.text("algorithm", `One of ${HASHES.join(", ")}, in either case.`);

/** Reads the name of a hash, and gives the function that computes it in hex. */
export const hashParameter: Parameter<(bytes: Buffer) => string> = {
  ...hashName,
  read(value, stable) {
    const name = spelled(hashName.read(value, stable));
    if (!KNOWN_HASHES.has(name)) throw new Error(`expected one of ${HASHES.join(", ")}`);
    return (bytes) => createHash(name).update(bytes).digest("hex");
  },
};
