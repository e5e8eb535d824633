import { randomInt } from "node:crypto";
import { formatHash } from "./hashes.ts";
import type { User } from "./settings.ts";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
const NAME_LENGTH = 10;
/** 256 bits, which is why a fast hash is enough. */
const SECRET_LENGTH = 43;

function randomText(length: number): string {
  return Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join("");
}

function randomId(): string {
  return `user-${randomText(NAME_LENGTH)}`;
}

export function generateApiKey(id = randomId()): { key: string; user: User } {
  const apiKeyId = randomText(NAME_LENGTH);
  const key = `sapl_${apiKeyId}_${randomText(SECRET_LENGTH)}`;
  return { key, user: { id, apiKeyId, apiKey: formatHash(key) } };
}

export function generateBasic(id = randomId()): { username: string; password: string; user: User } {
  const username = randomText(NAME_LENGTH);
  const password = randomText(SECRET_LENGTH);
  return { username, password, user: { id, basic: { username, secret: formatHash(password) } } };
}
