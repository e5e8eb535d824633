import type { ServerResponse } from "node:http";

export interface Caller {
  readonly client: string;
  /** When its credentials end, in milliseconds since 1970. */
  readonly expiresAt?: number;
}

/** A request that was let in, with its body. */
export interface Call {
  readonly number: number;
  readonly endpoint: string;
  readonly caller: Caller;
  readonly body: string;
  readonly response: ServerResponse;
}

export function hasLeft({ response }: Pick<Call, "response">): boolean {
  return response.destroyed || response.req.socket.destroyed;
}
