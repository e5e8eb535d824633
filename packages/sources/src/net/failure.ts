import { STATUS_CODES } from "node:http";
import { CodedError, messageOf } from "@geosapl/engine";

const CAUSES = new Map([
  ["ECONNREFUSED", "the connection was refused"],
  ["ECONNRESET", "the connection was lost"],
  ["EPIPE", "the connection was lost"],
  ["UND_ERR_SOCKET", "the connection was lost"],
  ["ENOTFOUND", "the host name is unknown"],
  ["ERR_SSL_WRONG_VERSION_NUMBER", "the server does not speak TLS"],
]);

/** The server answered, but not with success. */
export class StatusError extends CodedError {
  constructor(
    url: URL,
    readonly status: number,
  ) {
    super("SOURCE_LOST", `${url.origin}: HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trimEnd());
  }
}

/** Names the server and the cause. The path and the query stay out, since they may hold a token or a position. */
export function failureAt(url: URL, cause: unknown): Error {
  if (cause instanceof StatusError) return cause;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  return new CodedError("SOURCE_LOST", `${url.origin}: ${CAUSES.get(code) ?? messageOf(cause)}`);
}
