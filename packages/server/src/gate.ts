import type { Logger } from "@geosapl/engine";
import { type Authenticator, createAuthenticator, hasMethods, type Outcome } from "./auth/index.ts";
import type { HandlerOptions } from "./options.ts";

const ANONYMOUS: Outcome = { ok: true, client: "anonymous" };

/** Who may come in: those whom `auth` knows, and with `allowNoAuth` also those who show no credentials. */
export function createGate({ auth, allowNoAuth }: HandlerOptions, logger: Logger): Authenticator {
  if (auth === undefined || !hasMethods(auth)) {
    if (allowNoAuth) return { authenticate: () => ANONYMOUS, close: () => undefined };
    throw new TypeError("no authentication is set up: give auth, or set allowNoAuth to let everyone in");
  }
  return createAuthenticator(auth, { logger, ...(allowNoAuth && { withoutCredentials: ANONYMOUS }) });
}
