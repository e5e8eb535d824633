import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from "node:crypto";

const PEM_BLOCK = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END \1-----/g;
/** A key that was commented out must not stay trusted. Base64 may start a line with `//`, but has no space or dash. */
const COMMENT = /^ *(#|;|\/\/[ -]).*/gm;

/** As PEM: PKCS#8 and SubjectPublicKeyInfo. */
export function generateKeys(): { privateKey: string; publicKey: string } {
  return generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
}

/** Every key in the text. Errors start with `place`, and quote nothing. */
export function readPublicKeys(text: string | Uint8Array, place: string): KeyObject[] {
  return blocksOf(text, place).map(({ label, der }) => {
    // Whoever holds it can sign, and a PDP has no need to.
    if (label.includes("PRIVATE")) throw new TypeError(`${place} is a private key: give the public one`);
    return ed25519(place, "public", () => createPublicKey({ key: der, format: "der", type: "spki" }));
  });
}

export function readPrivateKey(text: string | Uint8Array, place: string): KeyObject {
  const blocks = blocksOf(text, place);
  const { label, der } = blocks.find((block) => block.label.includes("PRIVATE")) ?? blocks[0]!;
  if (label.includes("PUBLIC")) throw new TypeError(`${place} is a public key: signing takes the private one`);
  if (label.includes("ENCRYPTED")) throw new TypeError(`${place} is encrypted: pipe it through openssl pkey`);
  return ed25519(place, "private", () => createPrivateKey({ key: der, format: "der", type: "pkcs8" }));
}

/** The blocks of a PEM text. A text with none is taken as the base64 of one. */
function blocksOf(written: string | Uint8Array, place: string): { label: string; der: Buffer }[] {
  // PEM is ASCII, so this undoes a byte order mark and UTF-16 of either order.
  const text = Buffer.from(written)
    .toString("latin1")
    .replace(/[^ -~\r\n]/g, "")
    .replace(COMMENT, "");
  const blocks = [...text.matchAll(PEM_BLOCK)].map(([, label = "", base64 = ""]) => ({ label, base64 }));
  if (/-----(BEGIN|END)/.test(text.replace(PEM_BLOCK, ""))) {
    throw new TypeError(`${place} has a key whose BEGIN or END line is missing`);
  }
  const found = blocks.length > 0 ? blocks : [{ label: "", base64: text }];
  // Decoding would stop at the first key's padding.
  if (found.some(({ base64 }) => /^[\w+/\s]+=+\s*\w/.test(base64))) {
    throw new TypeError(`${place} has more text after a key: give each key its own BEGIN and END lines`);
  }
  return found.map(({ label, base64 }) => ({ label, der: Buffer.from(base64, "base64") }));
}

function ed25519(place: string, kind: string, read: () => KeyObject): KeyObject {
  let key: KeyObject;
  try {
    key = read();
  } catch (cause) {
    throw new TypeError(`${place} is not an Ed25519 ${kind} key in PEM; geosapl bundle keygen makes one`, { cause });
  }
  if (key.asymmetricKeyType === "ed25519") return key;
  throw new TypeError(`${place} is a key of type ${String(key.asymmetricKeyType)}, and bundles take Ed25519`);
}
