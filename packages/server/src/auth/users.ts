import { timingSafeEqual } from "node:crypto";
import { type Logger, messageOf } from "@geosapl/engine";
import { Argon2Thread } from "./argon2.ts";
import { BoundedMap } from "./bounded-map.ts";
import { FairQueue } from "./fair-queue.ts";
import { type Argon2Hash, parseHash, sha256, type StoredHash } from "./hashes.ts";
import { type Admission, type Outcome, refusal, WRONG } from "./outcome.ts";
import type { User } from "./settings.ts";

interface Account {
  readonly admission: Admission;
  /** An Argon2 hash gives way to a SHA-256 once the right secret has been seen. */
  hash: StoredHash;
  readonly leastLength: number;
  /** Argon2 checks under way and those that failed, by the digest of the guess. */
  readonly guesses: Map<string, Promise<Outcome>>;
}

const MOST = { addresses: 256, waitingEach: 8, guesses: 256, secretLength: 1024 };
/** A fast hash protects only a long, random secret. */
const LEAST_SHA256_LENGTH = 32;
const NO_DIGEST = new Uint8Array(32);
const BUSY = refusal(429, "too many attempts to sign in are waiting; try again shortly");
const UNAVAILABLE = refusal(503, "the credentials cannot be checked now");

/** Checks Basic credentials and API keys. */
export class Users {
  readonly #byUsername = new Map<string, Account>();
  readonly #byKeyId = new Map<string, Account>();
  readonly #queue = new FairQueue<() => Promise<void>>(MOST.addresses, MOST.waitingEach);
  readonly #thread = new Argon2Thread();
  readonly #logger: Logger;
  #working = false;
  #closed = false;

  constructor(users: readonly User[], logger: Logger) {
    this.#logger = logger;
    for (const { id, basic, apiKeyId, apiKey } of users) {
      if (basic) this.#byUsername.set(basic.username, createAccount(id, basic.secret));
      if (apiKeyId && apiKey) this.#byKeyId.set(apiKeyId, createAccount(id, apiKey));
    }
  }

  checkBasic(base64: string, address: string): Outcome | Promise<Outcome> {
    if (!/^[A-Za-z\d+/]+={0,2}$/.test(base64)) return WRONG;
    const pair = Buffer.from(base64, "base64").toString();
    const colon = pair.indexOf(":");
    return colon < 0 ? WRONG : this.#check(this.#byUsername.get(pair.slice(0, colon)), pair.slice(colon + 1), address);
  }

  /** The key is `sapl_<id>_<secret>`, and its hash covers all of it. */
  checkApiKey(key: string, address: string): Outcome | Promise<Outcome> {
    return this.#check(this.#byKeyId.get(key.split("_", 2)[1] ?? ""), key, address);
  }

  close(): void {
    this.#closed = true;
    this.#thread.stop();
  }

  #check(account: Account | undefined, secret: string, address: string): Outcome | Promise<Outcome> {
    if (secret === "" || secret.length > MOST.secretLength) return WRONG;
    const digest = sha256(secret);
    if (account?.hash.kind === "argon2id") return this.#enqueue(account, secret, digest, address);
    // An unknown name costs the same work as a wrong secret.
    const matches = timingSafeEqual(digest, account?.hash.digest ?? NO_DIGEST);
    if (!matches || !account) return WRONG;
    return secret.length >= account.leastLength ? account.admission : WRONG;
  }

  #enqueue(account: Account, secret: string, digest: Buffer, address: string): Outcome | Promise<Outcome> {
    const guess = digest.toString("base64");
    const earlier = account.guesses.get(guess);
    if (earlier) return earlier;

    let settle!: (outcome: Outcome) => void;
    const result = new Promise<Outcome>((resolve) => (settle = resolve));
    const task = async (): Promise<void> => {
      const { hash } = account;
      const outcome = await (hash.kind === "argon2id"
        ? this.#checkArgon2(account, hash, secret)
        : this.#check(account, secret, address));
      if (outcome === UNAVAILABLE) account.guesses.delete(guess);
      settle(outcome);
    };
    if (!this.#queue.add(account, address, task)) return BUSY;
    account.guesses.set(guess, result);
    if (!this.#working) void this.#work();
    return result;
  }

  async #work(): Promise<void> {
    this.#working = true;
    for (let task = this.#queue.take(); task; task = this.#queue.take()) await task();
    this.#working = false;
  }

  async #checkArgon2(account: Account, hash: Argon2Hash, secret: string): Promise<Outcome> {
    if (this.#closed) return UNAVAILABLE;
    try {
      if (!(await this.#thread.matches(secret, hash))) return WRONG;
    } catch (cause) {
      this.#reportFault(cause);
      return UNAVAILABLE;
    }
    account.hash = { kind: "sha256", digest: sha256(secret) };
    return account.admission;
  }

  #reportFault(cause: unknown): void {
    if (!this.#closed) this.#logger.error(`cannot compute an Argon2 hash: ${messageOf(cause)}`);
  }
}

function createAccount(client: string, text: string): Account {
  const hash = parseHash(text);
  if (typeof hash === "string") throw new TypeError(`the stored secret ${hash}`);
  const leastLength = hash.kind === "sha256" ? LEAST_SHA256_LENGTH : 1;
  return { admission: { ok: true, client }, hash, leastLength, guesses: new BoundedMap(MOST.guesses) };
}
