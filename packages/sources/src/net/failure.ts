import { STATUS_CODES } from "node:http";
import { CodedError, messageOf } from "@geosapl/engine";

const CAUSES = new Map([
  ["ECONNREFUSED", "the connection was refused"],
  ["ECONNRESET", "the connection was lost"],
  ["EPIPE", "the connection was lost"],
  ["UND_ERR_SOCKET", "the connection was lost"],
  ["UND_ERR_RES_CONTENT_LENGTH_MISMATCH", "the answer was cut short"],
  ["ENOTFOUND", "the host name is unknown"],
  ["ERR_SSL_WRONG_VERSION_NUMBER", "the server does not speak TLS"],
  ["ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED", "the server wants a client certificate"],
]);

/** The server answered, but not with success. */
export class StatusError extends CodedError {
  constructor(
    url: URL,
    readonly status: number,
    /** How long the server wants to be left alone. */
    readonly retryAfterMs = 0,
  ) {
    super("SOURCE_LOST", `${url.origin}: ${statusText(status)}${retryAfterMs > 0 ? ", with Retry-After" : ""}`);
  }
}

export function statusText(status: number): string {
  return `HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trimEnd();
}

/** The least pause before the next try. */
export function pauseAskedBy(cause: unknown): number {
  return cause instanceof StatusError ? cause.retryAfterMs : 0;
}

/** Names the server and the cause. The path and the query stay out, since they may hold a token or a position. */
export function failureAt(url: URL, cause: unknown): Error {
  if (cause instanceof StatusError) return cause;
  return new CodedError("SOURCE_LOST", `${url.origin}: ${causeText(cause)}`);
}

/** Keeps the code of a cause that has one, such as LAGGING. */
export function asOutage(cause: unknown, prefix = ""): Error {
  return new CodedError(cause instanceof CodedError ? cause.code : "SOURCE_LOST", prefix + messageOf(cause));
}

export function causeText(cause: unknown): string {
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  return CAUSES.get(code) ?? messageOf(cause);
}
