import type { Socket } from "node:net";
import type { Cancel, Host } from "@geosapl/engine";
import { WebSocket } from "ws";
import { connectorFor } from "./connect.ts";
import { failureAt } from "./failure.ts";
import { Pauses } from "./pauses.ts";
import { type Target, USER_AGENT } from "./requests.ts";
import { StreamLag, type StreamListener } from "./stream-lag.ts";

/** `http` and `https` stand for `ws` and `wss`. The `body` is sent as the first message. */
export interface SocketRequest extends Omit<Target, "method"> {
  /** Offered in this order. The server must pick one (RFC 6455 §1.9). */
  readonly subprotocols?: readonly string[] | undefined;
  /** For connecting and the handshake. */
  readonly timeoutMs: number;
  /** For each message. */
  readonly maxBytes: number;
  /** A server that sends nothing for this long, not even the answer to a ping, is down. */
  readonly silenceTimeoutMs: number;
  readonly maxLagMs: number;
}

/** Opens one WebSocket, and follows no redirect. Once it is cancelled, the listener hears nothing. */
export function openSocket(host: Host, request: SocketRequest, listener: StreamListener<Buffer>): Cancel {
  const { url, headers, body, subprotocols = [], timeoutMs, maxBytes, silenceTimeoutMs, maxLagMs } = request;
  const [{ clock }, pauses] = [host, host.service(Pauses)];
  const held = pauses.holding(request);
  if (held) return clock.schedule(0, () => listener.down(held));

  let cancelConnecting: Cancel | undefined;
  const createConnection = (_: unknown, done: (failure: Error | null, socket?: Socket) => void): void => {
    // Under its ws scheme it gets a tunnel from a proxy, which would not pass an upgrade on (RFC 6455 §4.1).
    cancelConnecting = connectorFor(request)(new URL(url.origin.replace(/^http/, "ws")), (outcome) => {
      if (outcome instanceof Error) done(outcome);
      else done(null, outcome);
    });
  };
  const socket = new WebSocket(url.href, [...subprotocols], {
    // ws hands these two to node:http, which also takes arrays of values, and a connection that comes later.
    headers: { "user-agent": USER_AGENT, ...headers },
    createConnection: createConnection as never,
    maxPayload: maxBytes,
    perMessageDeflate: false,
  });
  let isOver = false;
  let lag: StreamLag | undefined;
  let cancelTimer = clock.schedule(timeoutMs, () => fail(`no WebSocket handshake within ${timeoutMs} ms`));

  function stop(): void {
    isOver = true;
    cancelTimer();
    lag?.stop();
    // A polite close would wait for a server that may hang.
    socket.terminate();
    cancelConnecting?.();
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

  const ping = (id: number): void => socket.ping(String(id));
  socket.on("open", () => {
    heard();
    lag = new StreamLag(host, { name: url.origin, maxLagMs, onChange: (change) => listener.lag(change) });
    if (body !== undefined) socket.send(body);
    ping(0);
    listener.open(lag.catchUp);
  });
  socket.on("message", (data: Buffer) => {
    heard();
    lag!.onBytes(data.length);
    const lateByMs = lag!.check();
    if (!isOver) listener.message(data, lateByMs);
  });
  socket.on("ping", heard);
  socket.on("pong", (data) => {
    heard();
    if (!isOver && data.length > 0) lag!.onPong(Number(data.toString()), ping);
  });
  socket.on("unexpected-response", (_, { statusCode = 0, headers }) =>
    fail(pauses.refusal(request, statusCode, headers)),
  );
  socket.on("error", (cause: NodeJS.ErrnoException) => {
    const isOversize = cause.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
    fail(isOversize ? `a message is over the limit of ${maxBytes} bytes` : cause);
  });
  socket.on("close", (code) => fail(`the WebSocket was closed (code ${code})`));
  return stop;
}
