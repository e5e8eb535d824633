export const LONGEST_TEXT = 262_144;

const BEGIN = "-----BEGIN CERTIFICATE-----";
const END = "-----END CERTIFICATE-----";

/** The DER of the first certificate in PEM or base64, either of which may be URL-encoded. */
export function derOf(text: string): Buffer {
  if (text.length > LONGEST_TEXT) throw new Error(`a certificate has at most ${LONGEST_TEXT} characters`);
  // Only ASCII matters, and a "%" in a comment above the PEM must not be a fault.
  const plain = text.replace(/%([0-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const base64 = bodyOf(plain).replace(/\s+/g, "");
  if (base64 === "") throw new Error("expected a certificate, got an empty text");
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(base64)) {
    throw new Error("expected a certificate as PEM, URL-encoded PEM or base64 DER");
  }
  return Buffer.from(base64, "base64");
}

function bodyOf(text: string): string {
  const begin = text.indexOf(BEGIN);
  if (begin < 0) return text;
  const end = text.indexOf(END, begin + BEGIN.length);
  if (end < 0) throw new Error(`the certificate is cut short: ${END} is missing`);
  return text.slice(begin + BEGIN.length, end);
}

export function pemOf(der: Buffer): string {
  return `${BEGIN}\n${der.toString("base64").replace(/.{1,64}/g, "$&\n")}${END}\n`;
}
