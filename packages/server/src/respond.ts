import type { ServerResponse } from "node:http";

/** Why a request is not served. The message goes to the client, and quotes no value of the request. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(reason);
  }
}

export const RETRY_SOON = { "Retry-After": "1" };

export function sendJson(response: ServerResponse, status: number, json: string): void {
  response.writeHead(status, { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(json) });
  response.end(json);
}

/** Ends a connection that is not read. A reset also discards the old decisions in the system's buffer. */
export function cut(response: ServerResponse): void {
  try {
    response.socket?.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset.
  }
  response.destroy();
}
