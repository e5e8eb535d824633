import { readFileSync } from "node:fs";
import { messageOf } from "@geosapl/engine";

export function readTrustStore(file: string): string {
  let certificates: string;
  try {
    certificates = readFileSync(file, "utf8");
  } catch (cause) {
    throw new Error(`tlsTrustStore cannot be read: ${messageOf(cause)}`, { cause });
  }
  if (certificates.includes("-----BEGIN CERTIFICATE-----")) return certificates;
  throw new Error("tlsTrustStore must be a PEM file of certificates; export a Java key store with keytool -rfc");
}
