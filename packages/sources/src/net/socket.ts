import type { Cancel, Clock } from "@geosapl/engine";
import { WebSocket } from "ws";
import { failureAt, StatusError } from "./failure.ts";
import type { Target } from "./requests.ts";

/** `http` and `https` stand for `ws` and `wss`. The `body` is sent as the first message. */
export interface SocketRequest extends Omit<Target, "method"> {
  /** For connecting and the handshake. */
  readonly timeoutMs: number;
  /** For each message. */
  readonly maxBytes: number;
  /** A server that sends nothing for this long, not even the answer to a ping, is down. */
  readonly silenceTimeoutMs: number;
}

export interface SocketListener {
  open?(): void;
  message(data: Buffer): void;
  /** Called once, when the socket is gone. A refused handshake gives a `StatusError`. */
  down(cause: Error): void;
}

/** Opens one WebSocket, and follows no redirect. Once it is cancelled, the listener hears nothing. */
export function openSocket(clock: Clock, request: SocketRequest, listener: SocketListener): Cancel {
  const { url, headers = {}, body, ca, timeoutMs, maxBytes, silenceTimeoutMs } = request;
  const socket = new WebSocket(url.href, {
    // ws hands these to node:http, which takes arrays as well.
    headers: headers as Record<string, string>,
    maxPayload: maxBytes,
    perMessageDeflate: false,
    ...(ca !== undefined && { ca }),
  });
  let isOver = false;
  let cancelTimer = clock.schedule(timeoutMs, () => fail(`no WebSocket handshake within ${timeoutMs} ms`));

  function stop(): void {
    isOver = true;
    cancelTimer();
    // A polite close would wait for a server that may hang.
    socket.terminate();
  }

  function fail(cause: unknown): void {
    if (isOver) return;
    stop();
    listener.down(failureAt(url, cause));
  }

  function heard(): void {
    if (isOver) return;
    cancelTimer();
    cancelTimer = clock.schedule(silenceTimeoutMs / 2, () => {
      socket.ping();
      cancelTimer = clock.schedule(silenceTimeoutMs / 2, () => {
        fail(`the WebSocket was silent for ${silenceTimeoutMs} ms`);
      });
    });
  }

  socket.on("open", () => {
    heard();
    if (body !== undefined) socket.send(body);
    listener.open?.();
  });
  socket.on("message", (data: Buffer) => {
    heard();
    if (!isOver) listener.message(data);
  });
  socket.on("ping", heard).on("pong", heard);
  socket.on("unexpected-response", (_, response) => fail(new StatusError(url, response.statusCode ?? 0)));
  socket.on("error", (cause: NodeJS.ErrnoException) => {
    const isOversize = cause.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
    fail(isOversize ? `a message is over the limit of ${maxBytes} bytes` : cause);
  });
  socket.on("close", (code) => fail(`the WebSocket was closed (code ${code})`));
  return stop;
}
