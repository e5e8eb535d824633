import { createPublicKey, type JsonWebKey } from "node:crypto";
import { type Logger, messageOf } from "@geosapl/engine";
import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTPayload, jwtVerify, type JWTVerifyOptions } from "jose";
import { readKeySet } from "./key-source.ts";
import { type Outcome, refusal } from "./outcome.ts";
import type { JwtSettings } from "./settings.ts";

interface Keys {
  readonly find: ReturnType<typeof createLocalJWKSet>;
  readonly freshUntil: number;
}

export interface Verified {
  readonly outcome: Outcome;
  /** How long an admission may be reused: no longer than the token, nor than the keys that vouch for it. */
  readonly until: number;
}

const ALGORITHMS = "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519".split(" ");
const KEYS_FRESH_MS = 300_000;
/** Made-up key ids must not turn into load on the issuer. */
const READ_PAUSE_MS = 5000;
const CLOCK_SKEW_SECONDS = 60;
const NO_KEYS = refusal(503, "the keys of the token issuer are not available");
const EXPIRED = refusal(401, "the token has expired");
const CLAIM_REASONS: Readonly<Record<string, string>> = {
  exp: "the token has no valid expiry",
  nbf: "the token is not valid yet",
  iss: "the token is from another issuer",
  aud: "the token is for another audience",
};

export class TokenVerifier {
  readonly #settings: JwtSettings;
  readonly #pdpId: string;
  readonly #logger: Logger;
  readonly #closed: AbortSignal;
  readonly #options: JWTVerifyOptions;
  #keys: Keys | undefined;
  #lastRead: Promise<Keys | undefined> | undefined;
  #lastReadAt = 0;
  #isUsable = true;
  #lastFault: string | undefined;

  constructor(settings: JwtSettings, pdpId: string, logger: Logger, closed: AbortSignal) {
    this.#settings = settings;
    this.#pdpId = pdpId;
    this.#logger = logger;
    this.#closed = closed;
    this.#options = {
      issuer: settings.issuer,
      audience: [settings.audience].flat(),
      algorithms: ALGORITHMS,
      requiredClaims: ["exp"],
      clockTolerance: CLOCK_SKEW_SECONDS,
    };
    // Now, so that a wrong address shows in the log at the start.
    void this.#reread();
  }

  async verify(token: string): Promise<Verified> {
    const held = this.#keys && Date.now() < this.#keys.freshUntil ? this.#keys : undefined;
    try {
      if (held) return await this.#verifyWith(held, token);
    } catch (cause) {
      // Either can mean that the issuer has a new key.
      const mayBeNew = [errors.JWKSNoMatchingKey, errors.JWSSignatureVerificationFailed];
      if (!mayBeNew.some((kind) => cause instanceof kind)) return refuse(cause);
      const keys = await this.#reread();
      return !keys || keys === held ? refuse(cause) : this.#verifyWith(keys, token).catch(refuse);
    }
    const keys = await this.#reread();
    return keys ? this.#verifyWith(keys, token).catch(refuse) : { outcome: NO_KEYS, until: 0 };
  }

  async #verifyWith(keys: Keys, token: string): Promise<Verified> {
    const claims = await this.#readClaims(keys, token);
    const expiresAt = (claims.exp ?? 0) * 1000;
    if (!Number.isFinite(expiresAt)) return refuse({ claim: "exp" });
    // The tolerance is for `nbf` alone: a stream must not open on a token that is over.
    if (expiresAt <= Date.now()) return { outcome: EXPIRED, until: 0 };
    if ((claims[this.#settings.pdpIdClaim ?? "sapl_pdp_id"] ?? this.#pdpId) !== this.#pdpId) {
      return { outcome: refusal(401, "the token is for another pdpId"), until: 0 };
    }
    const client = [claims.sub, claims["client_id"], claims["azp"]].find((name) => typeof name === "string") ?? "jwt";
    return { outcome: { ok: true, client, expiresAt }, until: Math.min(expiresAt, keys.freshUntil) };
  }

  async #readClaims(keys: Keys, token: string): Promise<JWTPayload> {
    try {
      return (await jwtVerify(token, keys.find, this.#options)).payload;
    } catch (cause) {
      if (!(cause instanceof errors.JWKSMultipleMatchingKeys)) throw cause;
      // A token need not name its key.
      for await (const key of cause) {
        try {
          return (await jwtVerify(token, key, this.#options)).payload;
        } catch (fault) {
          if (!(fault instanceof errors.JWSSignatureVerificationFailed)) throw fault;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  #reread(): Promise<Keys | undefined> {
    if (!this.#lastRead || Math.abs(Date.now() - this.#lastReadAt) >= READ_PAUSE_MS) {
      this.#lastReadAt = Date.now();
      this.#lastRead = this.#read();
    }
    return this.#lastRead;
  }

  async #read(): Promise<Keys | undefined> {
    try {
      this.#closed.throwIfAborted();
      const set = (await readKeySet(this.#settings, this.#closed)) as JSONWebKeySet;
      const find = createLocalJWKSet(set);
      // Still taken: an issuer that withdraws all its keys means it.
      const wasUsable = this.#isUsable;
      this.#isUsable = set.keys.some(isPublicKey);
      if (wasUsable && !this.#isUsable) this.#logger.warn("auth.jwt: the key set holds no valid public key");
      if (this.#lastFault !== undefined) this.#logger.info("auth.jwt: the issuer's keys are available again");
      this.#lastFault = undefined;
      return (this.#keys = { find, freshUntil: Date.now() + KEYS_FRESH_MS });
    } catch (cause) {
      const fault = messageOf((cause as Error).cause ?? cause);
      if (fault !== this.#lastFault && !this.#closed.aborted) {
        this.#logger.error(`auth.jwt: cannot read the issuer's keys: ${fault}`);
      }
      this.#lastFault = fault;
      return undefined;
    }
  }
}

function isPublicKey(key: JsonWebKey): boolean {
  try {
    createPublicKey({ key, format: "jwk" });
    return key.d === undefined;
  } catch {
    return false;
  }
}

function refuse(cause: unknown): Verified {
  if (cause instanceof errors.JWTExpired) return { outcome: EXPIRED, until: 0 };
  // jose looks at claims only after the signature, so these reasons tell a stranger nothing.
  const reason = CLAIM_REASONS[(cause as { claim?: string }).claim ?? ""];
  return { outcome: refusal(401, reason ?? "the token is not valid"), until: 0 };
}
