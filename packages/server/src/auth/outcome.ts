export interface Admission {
  readonly ok: true;
  readonly client: string;
  /** When the credential ends, in milliseconds since 1970. It can be further off than one timer reaches. */
  readonly expiresAt?: number;
}

export interface Refusal {
  readonly ok: false;
  readonly status: 401 | 429 | 503;
  /** Safe to send and to log: it quotes nothing from the request. */
  readonly reason: string;
  /** The value for `WWW-Authenticate`. */
  readonly challenge?: string;
}

export type Outcome = Admission | Refusal;

export function refusal(status: Refusal["status"], reason: string): Refusal {
  return { ok: false, status, reason };
}

/** One answer for an unknown name and for a wrong secret. */
export const WRONG = refusal(401, "the credentials are not valid");
