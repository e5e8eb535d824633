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

/** Node ends its side of a connection as soon as the client has, and sends nothing from then on. */
export function hasLeft({ response }: Pick<Call, "response">): boolean {
  const { socket } = response.req;
  return response.destroyed || socket.destroyed || socket.writableEnded;
}
