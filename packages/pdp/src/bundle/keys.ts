import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from "node:crypto";

const PEM_BLOCK = /-----BEGIN ([A-Z ]+)-----([^-]*)-----END \1-----/g;

/** As PEM: PKCS#8 and SubjectPublicKeyInfo. */
export function generateKeys(): { privateKey: string; publicKey: string } {
  return generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
}

/** Every key in the text. Errors start with `place`, and quote nothing. */
export function readPublicKeys(text: string | Uint8Array, place: string): KeyObject[] {
  return blocksOf(text).map(({ label, der }) => {
    // Whoever holds it can sign, and a PDP has no need to.
    if (label.includes("PRIVATE")) throw new TypeError(`${place} is a private key: give the public one`);
    return ed25519(place, "public", () => createPublicKey({ key: der, format: "der", type: "spki" }));
  });
}

export function readPrivateKey(text: string | Uint8Array, place: string): KeyObject {
  const blocks = blocksOf(text);
  const { label, der } = blocks.find((block) => block.label.includes("PRIVATE")) ?? blocks[0]!;
  if (label.includes("PUBLIC")) throw new TypeError(`${place} is a public key: signing takes the private one`);
  if (label.includes("ENCRYPTED")) throw new TypeError(`${place} is encrypted: pipe it through openssl pkey`);
  return ed25519(place, "private", () => createPrivateKey({ key: der, format: "der", type: "pkcs8" }));
}

/** The blocks of a PEM text. A text with none is taken as the base64 of one. */
function blocksOf(written: string | Uint8Array): { label: string; der: Buffer }[] {
  // PEM is ASCII, so this undoes a byte order mark and UTF-16 of either order.
  const text = Buffer.from(written)
    .toString("latin1")
    .replace(/[^ -~]/g, "");
  const blocks = [...text.matchAll(PEM_BLOCK)].map(([, label = "", base64 = ""]) => ({ label, base64 }));
  const found = blocks.length > 0 ? blocks : [{ label: "", base64: text }];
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
