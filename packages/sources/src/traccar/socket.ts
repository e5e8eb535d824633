import { type Cancel, getKey, type Host, isObject, type JsonObject, messageOf, parseJson } from "@geosapl/engine";
import type { CatchUp } from "@geosapl/location";
import { asOutage, StatusError } from "../net/failure.ts";
import { keepOpen } from "../net/retry.ts";
import { afterWaitingInput } from "../net/stream-lag.ts";
import type { Api } from "./api.ts";
import { isPositionList } from "./schema.ts";

interface PushListener {
  /** The first message has come. */
  opened(): void;
  positions(positions: readonly JsonObject[]): void;
  /** A socket that was open is gone. One that never opened is no outage, since polling does its work. */
  lost(cause: Error): void;
}

/** Keeps Traccar's WebSocket open, and reads the positions that come over it. */
export class PushSocket {
  isOpen = false;
  readonly close: Cancel;
  #cookie: string | undefined;
  #hasWarned = false;
  #catchUpOfConnection = afterWaitingInput;
  readonly catchUp: CatchUp = (done) => this.#catchUpOfConnection(done);

  constructor(
    private readonly api: Api,
    private readonly host: Host,
    private readonly listener: PushListener,
  ) {
    this.close = keepOpen(host.clock, (retry) => this.#connect(retry));
  }

  #connect(retry: (cause: unknown) => void): Cancel {
    const abort = new AbortController();
    let closeSocket: Cancel | undefined;
    const stop = (): void => {
      abort.abort();
      closeSocket?.();
    };
    const down = (cause: unknown): void => {
      if (abort.signal.aborted) return;
      stop();
      retry(cause);
      this.#onDown(cause);
    };
    const message = (data: Buffer): void => {
      let positions: readonly JsonObject[];
      try {
        positions = positionsIn(data);
      } catch (cause) {
        down(`bad WebSocket message: ${messageOf(cause)}`);
        return;
      }
      this.#onMessage(positions);
    };
    const open = async (): Promise<void> => {
      this.#cookie ??= await this.api.logIn(abort.signal);
      if (abort.signal.aborted) return;
      closeSocket = this.api.openSocket(this.#cookie, {
        open: (catchUp) => (this.#catchUpOfConnection = catchUp),
        message,
        // The list gives the present at once, where the backlog would take its time.
        lag: down,
        down,
      });
    };
    open().catch(down);
    return stop;
  }

  #onMessage(positions: readonly JsonObject[]): void {
    if (!this.isOpen) {
      this.isOpen = true;
      this.#hasWarned = false;
      this.listener.opened();
    }
    this.listener.positions(positions);
  }

  #onDown(cause: unknown): void {
    const wasOpen = this.isOpen;
    this.isOpen = false;
    // Behind a proxy without WebSockets, logging in for each attempt would pile up sessions on the server.
    const isRefused = cause instanceof StatusError && ([401, 403].includes(cause.status) || cause.status >= 500);
    if (wasOpen || isRefused) this.#cookie = undefined;
    if (!this.#hasWarned) this.host.logger.warn(`no Traccar socket, so positions are polled: ${messageOf(cause)}`);
    this.#hasWarned = true;
    if (wasOpen) this.listener.lost(asOutage(cause));
  }
}

/** Keep-alives, devices and events hold none. */
function positionsIn(data: Buffer): readonly JsonObject[] {
  const message = parseJson(data.toString());
  const positions = isObject(message) ? (getKey(message, "positions") ?? []) : undefined;
  if (!isPositionList(positions)) throw new Error("not a list of positions");
  return positions;
}
