import { childrenOf, contentOf, type Element, encodingOf, oidOf } from "./asn1.ts";

const COMMON_NAME = "2.5.4.3";

// RFC 2253, section 2.3. Any other type is written as its OID, with the value's DER in hex.
const KEYWORDS = new Map([
  [COMMON_NAME, "CN"],
  ["2.5.4.6", "C"],
  ["2.5.4.7", "L"],
  ["2.5.4.8", "ST"],
  ["2.5.4.9", "STREET"],
  ["2.5.4.10", "O"],
  ["2.5.4.11", "OU"],
  ["0.9.2342.19200300.100.1.1", "UID"],
  ["0.9.2342.19200300.100.1.25", "DC"],
]);

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const latin1 = (bytes: Buffer): string => bytes.toString("latin1");

function utf32(bytes: Buffer): string {
  return Array.from({ length: bytes.length / 4 }, (_, at) => String.fromCodePoint(bytes.readUInt32BE(at * 4))).join("");
}

const DECODERS = new Map<number, (bytes: Buffer) => string>([
  [12, (bytes) => utf8.decode(bytes)], // UTF8String
  [19, latin1], // PrintableString
  [20, latin1], // TeletexString, which issuers fill with Latin-1
  [22, latin1], // IA5String
  [28, utf32], // UniversalString
  [30, (bytes) => bytes.swap16().toString("utf16le")], // BMPString
]);

interface Attribute {
  readonly oid: string;
  readonly value: Element;
}

// Name ::= SEQUENCE OF SET OF SEQUENCE { type OBJECT IDENTIFIER, value ANY }
function relativeNames(name: Element | undefined): Attribute[][] {
  return childrenOf(name).map((set) =>
    childrenOf(set).map((pair) => {
      const [type, value] = childrenOf(pair);
      if (!value) throw new Error("a name in the certificate lacks its value");
      return { oid: oidOf(type), value };
    }),
  );
}

function textOf(value: Element): string | undefined {
  return DECODERS.get(value.idBlock.tagNumber)?.(contentOf(value));
}

// "=" is escaped too, so that no value can hold "O=Acme" and pass for an attribute.
function escape(text: string): string {
  const start = text.search(/[^ \r]|$/);
  let end = text.length;
  while (end > start && " \r".includes(text[end - 1]!)) end--;
  return text.replace(/[,=+<>#;"\\\0 \r]/g, (character, at: number) => {
    if (character === "\0") return "\\00";
    return " \r".includes(character) && at >= start && at < end ? character : `\\${character}`;
  });
}

function formatAttribute({ oid, value }: Attribute): string {
  const keyword = KEYWORDS.get(oid);
  const text = keyword && textOf(value);
  return `${keyword ?? oid}=${text === undefined ? `#${encodingOf(value).toString("hex")}` : escape(text)}`;
}

/** The name as RFC 2253 writes it, with the last part first. */
export function formatName(name: Element | undefined): string {
  return relativeNames(name)
    .map((attributes) => attributes.map(formatAttribute).join("+"))
    .reverse()
    .join(",");
}

export function commonNameOf(name: Element | undefined): string | undefined {
  const first = relativeNames(name)
    .flat()
    .find(({ oid }) => oid === COMMON_NAME);
  return first && textOf(first.value);
}
