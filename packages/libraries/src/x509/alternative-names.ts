import type { X509Certificate } from "node:crypto";
import { isIP, SocketAddress } from "node:net";
import { childrenOf, contentOf, contextTag, decode, type Element, encodingOf, oidOf } from "./asn1.ts";
import { formatName } from "./distinguished-name.ts";

export interface AlternativeName {
  readonly type: string;
  readonly value: string;
}

const SUBJECT_ALT_NAME = "2.5.29.17";
const SEQUENCE = 0x30;
const OBJECT_IDENTIFIER = 0x06;
const IPV4_MAPPED = Buffer.from("00000000000000000000ffff", "hex");

/** The encoding with the tag that an implicit `[n]` has replaced. */
const retagged = (name: Element, tag: number): Buffer => encodingOf(name).fill(tag, 0, 1);
const ascii = (name: Element): string => contentOf(name).toString("latin1");
const opaque = (name: Element): string => retagged(name, SEQUENCE).toString("base64");

function formatAddress(bytes: Buffer): string {
  if (bytes.length === 4) return bytes.join(".");
  if (bytes.length !== 16) throw new Error(`the certificate holds an IP address of ${bytes.length} bytes`);
  if (IPV4_MAPPED.equals(bytes.subarray(0, 12))) return bytes.subarray(12).join(".");
  return Array.from({ length: 8 }, (_, group) => bytes.readUInt16BE(group * 2).toString(16)).join(":");
}

// The choices of GeneralName (RFC 5280, section 4.2.1.6), in the order of their tags.
const CHOICES: readonly (readonly [type: string, read: (name: Element) => string])[] = [
  ["otherName", opaque],
  ["rfc822Name", ascii],
  ["dNSName", ascii],
  ["x400Address", opaque],
  ["directoryName", (name) => formatName(childrenOf(name)[0])],
  ["ediPartyName", opaque],
  ["uniformResourceIdentifier", ascii],
  ["iPAddress", (name) => formatAddress(contentOf(name))],
  ["registeredID", (name) => oidOf(decode(retagged(name, OBJECT_IDENTIFIER)))],
];

// Extension ::= SEQUENCE { extnID OBJECT IDENTIFIER, critical BOOLEAN DEFAULT FALSE, extnValue OCTET STRING }
export function alternativeNamesIn(extensions: readonly Element[]): AlternativeName[] {
  const [extension, another] = extensions.map(childrenOf).filter(([id]) => oidOf(id) === SUBJECT_ALT_NAME);
  if (another) throw new Error("the certificate has two lists of alternative names");
  if (!extension) return [];
  return childrenOf(decode(contentOf(extension.at(-1)!))).map((name) => {
    const choice = CHOICES[contextTag(name) ?? -1];
    if (!choice) throw new Error("the certificate has an alternative name of no known type");
    const [type, read] = choice;
    return { type, value: read(name) };
  });
}

export function coversHost(certificate: X509Certificate, host: string): boolean {
  // OpenSSL takes a leading dot for "any subdomain", and a NUL for the end.
  if (host === "" || host.startsWith(".") || host.includes("\0")) return false;
  return certificate.checkHost(host, { subject: "always", partialWildcards: false }) !== undefined;
}

export function coversAddress(certificate: X509Certificate, text: string): boolean {
  const version = isIP(text);
  if (version === 0) return false;
  const { address } = new SocketAddress({ address: text.split("%")[0], family: version === 4 ? "ipv4" : "ipv6" });
  // A socket that listens on both versions reports an IPv4 peer as ::ffff:a.b.c.d.
  const ipv4 = /^(?:::ffff:)?([\d.]+\.\d+)$/.exec(address)?.[1];
  const spellings = ipv4 ? [ipv4, `::ffff:${ipv4}`] : [address];
  return spellings.some((spelling) => certificate.checkIP(spelling) !== undefined);
}
