import { hash } from "node:crypto";

export interface Argon2Hash {
  readonly kind: "argon2id";
  readonly memorySize: number;
  readonly iterations: number;
  readonly parallelism: number;
  readonly salt: Uint8Array;
  readonly digest: Uint8Array;
}

export type StoredHash = Argon2Hash | { readonly kind: "sha256"; readonly digest: Uint8Array };

const SHA256 = /^sha256:([\da-f]{64})$/i;
const ARGON2 = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$([A-Za-z\d+/]{11,86})\$([A-Za-z\d+/]{22,86})$/;
const MOST = { memorySize: 256 * 1024, iterations: 16, parallelism: 16 };

export function sha256(secret: string): Buffer {
  return hash("sha256", secret, "buffer");
}

export function formatHash(secret: string): string {
  return `sha256:${sha256(secret).toString("hex")}`;
}

/** The hash, or what is wrong with it. The text is never quoted: it may be a secret pasted by mistake. */
export function parseHash(text: string): StoredHash | string {
  const hex = SHA256.exec(text)?.[1];
  if (hex) return { kind: "sha256", digest: Buffer.from(hex, "hex") };

  const parts = ARGON2.exec(text);
  if (!parts) return "must be a hash (sha256:… or $argon2id$v=19$…), never the secret itself; see geosapl generate";
  const [memorySize, iterations, parallelism] = parts.slice(1, 4).map(Number) as [number, number, number];
  if (iterations < 1 || parallelism < 1 || memorySize < 8 * parallelism) return "has Argon2 costs that are too low";
  if (memorySize > MOST.memorySize || iterations > MOST.iterations || parallelism > MOST.parallelism) {
    return `has Argon2 costs above m=${MOST.memorySize},t=${MOST.iterations},p=${MOST.parallelism}`;
  }
  // Copied out of Buffer's shared pool, all of which would travel to the worker.
  const bytes = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, "base64"));
  return { kind: "argon2id", memorySize, iterations, parallelism, salt: bytes(parts[4]!), digest: bytes(parts[5]!) };
}
