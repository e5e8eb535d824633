import type { IncomingMessage } from "node:http";
import type { Logger } from "@geosapl/engine";

export interface AuthSettings {
  readonly users?: readonly object[];
  readonly jwt?: object;
}

export type Outcome =
  /** `expiresAt` is in milliseconds since 1970. */
  | { readonly ok: true; readonly client: string; readonly expiresAt?: number }
  | { readonly ok: false; readonly status: 401 | 429 | 503; readonly reason: string; readonly challenge?: string };

export interface Authenticator {
  authenticate(request: IncomingMessage): Outcome | Promise<Outcome>;
  close(): void;
}

/** Paths start inside the `auth` section. */
export function checkAuthSettings(value: unknown): { path: (string | number)[]; message: string }[] {
  return typeof value === "object" && value !== null ? [] : [{ path: [], message: "must be an object" }];
}

export function hasMethods(settings: AuthSettings | undefined): boolean {
  return (settings?.users?.length ?? 0) > 0 || settings?.jwt !== undefined;
}

export function createAuthenticator(_settings: AuthSettings, _options: { readonly logger: Logger }): Authenticator {
  return { authenticate: () => ({ ok: false, status: 401, reason: "credentials are required" }), close: () => undefined };
}
