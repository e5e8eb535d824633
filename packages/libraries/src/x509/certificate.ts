import { X509Certificate } from "node:crypto";
import { param, type Parameter } from "@geosapl/engine";
import { UTCTime } from "asn1js";
import { KEY_NAMES, SIGNATURE_NAMES } from "./algorithms.ts";
import { type AlternativeName, alternativeNamesIn } from "./alternative-names.ts";
import { childrenOf, contentOf, contextTag, decode, type Element, oidOf } from "./asn1.ts";
import { commonNameOf, formatName } from "./distinguished-name.ts";
import { parseInstant } from "./instant.ts";
import { derOf, pemOf } from "./pem.ts";

export interface Certificate {
  readonly native: X509Certificate;
  readonly version: number;
  readonly serialNumber: string;
  readonly subject: string;
  readonly issuer: string;
  readonly commonName: string | undefined;
  /** Epoch milliseconds. Both ends belong to the period of validity. */
  readonly notBefore: number;
  readonly notAfter: number;
  readonly signatureAlgorithm: string;
  readonly keyAlgorithm: string;
  readonly alternativeNames: readonly AlternativeName[];
}

export const LONGEST_INTEGER = 128;
const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 16_384;

function openNative(der: Buffer): X509Certificate {
  try {
    // Given DER, Node would first look for PEM inside it, and so could read another certificate than we do.
    return new X509Certificate(pemOf(der));
  } catch (cause) {
    throw new Error("the text is base64, but not of an X.509 certificate", { cause });
  }
}

function integerOf(element: Element): bigint {
  const bytes = contentOf(element);
  if (bytes.length > LONGEST_INTEGER) throw new Error(`the certificate has a number of over ${LONGEST_INTEGER} bytes`);
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString("hex")}`));
}

// RFC 5280, section 4.1.2.5: YYMMDDHHMMSSZ from 1950 to 2049, or YYYYMMDDHHMMSSZ.
function timeOf(element: Element): number {
  const text = contentOf(element).toString("latin1");
  const century = element.constructor === UTCTime ? (text < "50" ? "20" : "19") : "";
  const time = parseInstant((century + text).replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6"));
  if (Number.isNaN(time)) throw new Error("the certificate's period of validity has a malformed time");
  return time;
}

function algorithmOf(identifier: Element | undefined, names: ReadonlyMap<string, string>): string {
  const oid = oidOf(childrenOf(identifier)[0]);
  return names.get(oid) ?? oid;
}

// TBSCertificate ::= SEQUENCE { [0] version OPTIONAL, serialNumber, signature, issuer, validity, subject,
//   subjectPublicKeyInfo, [1] issuerUniqueID OPTIONAL, [2] subjectUniqueID OPTIONAL, [3] extensions OPTIONAL }
function parse(text: string): Certificate {
  const der = derOf(text);
  // OpenSSL vouches for the structure, so the required fields exist below.
  const native = openNative(der);
  const fields = childrenOf(childrenOf(decode(der))[0]);
  const tagged = (tag: number): Element | undefined => {
    const field = fields.find((each) => contextTag(each) === tag);
    return field && childrenOf(field)[0];
  };
  const [version, extensions] = [tagged(0), tagged(3)];
  const [serialNumber, signature, issuer, validity, subject, key] = fields.slice(version ? 1 : 0);
  const [notBefore, notAfter] = childrenOf(validity).map(timeOf);
  return {
    native,
    version: version ? Number(integerOf(version)) + 1 : 1,
    serialNumber: String(integerOf(serialNumber!)),
    subject: formatName(subject),
    issuer: formatName(issuer),
    commonName: commonNameOf(subject),
    notBefore: notBefore!,
    notAfter: notAfter!,
    signatureAlgorithm: algorithmOf(signature, SIGNATURE_NAMES),
    keyAlgorithm: algorithmOf(childrenOf(key)[0], KEY_NAMES),
    alternativeNames: alternativeNamesIn(extensions ? childrenOf(extensions) : []),
  };
}

// A client shows the same certificate with every request, and a policy asks several things about it.
const remembered = new Map<string, Certificate>();

function read(text: string): Certificate {
  if (text.length > LONGEST_REMEMBERED) return parse(text);
  let parsed = remembered.get(text);
  if (parsed) return parsed;
  parsed = parse(text);
  if (remembered.size === MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
  // A copy, since a slice would keep the whole request in memory.
  remembered.set(structuredClone(text), parsed);
  return parsed;
}

const source = param.text("certificate", "PEM, URL-encoded PEM or base64 DER.");

export const certificate: Parameter<Certificate> = {
  ...source,
  read: (value, stable) => read(source.read(value, stable)),
};
