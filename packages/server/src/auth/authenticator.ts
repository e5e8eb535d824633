import type { IncomingMessage } from "node:http";
import { type Logger, messageOf } from "@geosapl/engine";
import { BoundedMap } from "./bounded-map.ts";
import { certificateJudge } from "./certificate.ts";
import { digestOf } from "./header-digest.ts";
import type { Verified } from "./jwt.ts";
import { type Outcome, refusal, WRONG } from "./outcome.ts";
import { type AuthSettings, checkAuthSettings, DEFAULT_PDP_ID } from "./settings.ts";
import { Users } from "./users.ts";

export interface Authenticator {
  /** Synchronous for a credential that it has admitted before. It never throws or rejects. */
  authenticate(request: IncomingMessage): Outcome | Promise<Outcome>;
  close(): void;
}

const MOST_CACHED = 10_000;
const MISSING = refusal(401, "credentials are required");
const UNSUPPORTED = refusal(401, "the Authorization header must be Basic or Bearer, with a value");
const NO_VERIFIER = refusal(503, "tokens cannot be checked now");

interface AuthenticatorOptions {
  readonly logger: Logger;
  /** The answer to a request that shows neither a header nor a certificate. Wrong credentials are always refused. */
  readonly withoutCredentials?: Outcome;
}

export function createAuthenticator(
  settings: AuthSettings,
  { logger, withoutCredentials = MISSING }: AuthenticatorOptions,
): Authenticator {
  const [problem] = checkAuthSettings(settings);
  if (problem) throw new TypeError(`${["auth", ...problem.path].join(".")} ${problem.message}`);

  const { jwt, clientCertificates, pdpId = DEFAULT_PDP_ID } = settings;
  const closing = new AbortController();
  const users = new Users(settings.users ?? [], logger);
  const judgeCertificate = clientCertificates ? certificateJudge(clientCertificates) : undefined;
  const challenge = challengeOf(settings);
  const tokens =
    jwt &&
    import("./jwt.ts").then(
      ({ TokenVerifier }) => new TokenVerifier(jwt, pdpId, logger, closing.signal),
      (cause: unknown) => logger.error(`auth.jwt: cannot load the verifier: ${messageOf(cause)}`),
    );
  // Admissions only, so that guesses push nobody out. The key is a digest of the header: the cache holds no secret,
  // and the time of a look-up says nothing about one.
  const admitted = new BoundedMap<string, Verified>(MOST_CACHED);

  function withChallenge(outcome: Outcome): Outcome {
    return !outcome.ok && outcome.status === 401 && challenge ? { ...outcome, challenge } : outcome;
  }

  function conclude(key: string, outcome: Outcome, until = Infinity): Outcome {
    if (outcome.ok) admitted.set(key, { outcome, until });
    return withChallenge(outcome);
  }

  async function checkToken(key: string, token: string): Promise<Outcome> {
    const verified = await (await tokens)?.verify(token);
    return verified ? conclude(key, verified.outcome, verified.until) : NO_VERIFIER;
  }

  function checkHeader(key: string, header: string, address: string): Outcome | Promise<Outcome> {
    const [, scheme, value] = /^(basic|bearer) +(\S+)$/i.exec(header) ?? [];
    if (!scheme || !value) return withChallenge(UNSUPPORTED);
    const isBasic = scheme.toLowerCase() === "basic";
    if (!isBasic && !value.startsWith("sapl_")) return tokens ? checkToken(key, value) : withChallenge(WRONG);
    const result = isBasic ? users.checkBasic(value, address) : users.checkApiKey(value, address);
    return result instanceof Promise ? result.then((outcome) => conclude(key, outcome)) : conclude(key, result);
  }

  return {
    authenticate({ headers: { authorization }, socket }) {
      if (!authorization || !challenge) {
        const unproven = authorization === undefined ? withoutCredentials : MISSING;
        return withChallenge(judgeCertificate?.(socket) ?? unproven);
      }
      const key = digestOf(authorization, socket);
      const known = admitted.get(key);
      if (known && (known.until === Infinity || Date.now() < known.until)) return known.outcome;
      return checkHeader(key, authorization, socket.remoteAddress ?? "");
    },
    close() {
      closing.abort();
      users.close();
      admitted.clear();
    },
  };
}

/** Empty if no method uses the Authorization header. */
function challengeOf({ users = [], jwt }: AuthSettings): string {
  const challenges: string[] = [];
  if (users.some(({ basic }) => basic)) challenges.push('Basic realm="geosapl", charset="UTF-8"');
  if (jwt || users.some(({ apiKey }) => apiKey)) challenges.push('Bearer realm="geosapl"');
  return challenges.join(", ");
}
