import type { ServerResponse } from "node:http";
import { stringifyJson } from "@geosapl/engine";
import type { Limits } from "./options.ts";
import { cut } from "./respond.ts";

const HEADERS = {
  "Content-Type": "text/event-stream;charset=UTF-8",
  // The last two keep compression middleware and nginx from holding events back.
  "Cache-Control": "no-cache, no-transform",
  "X-Accel-Buffering": "no",
};

export interface EventStreamSettings {
  readonly limits: Pick<Limits, "maxBufferedBytes" | "stallTimeoutMs">;
  readonly keepAliveMs: number;
  /** The client lags: send no more than you must until `onCaughtUp`. */
  readonly onBehind: () => void;
  readonly onCaughtUp: () => void;
  readonly onStall: () => void;
}

/** Server-sent events, for a client that may lag or stop reading. */
export class EventStream {
  readonly #keepAlive: NodeJS.Timeout;
  #cut: NodeJS.Timeout | undefined;

  constructor(
    private readonly response: ServerResponse,
    private readonly settings: EventStreamSettings,
  ) {
    response.writeHead(200, HEADERS).flushHeaders();
    this.#keepAlive = setInterval(() => {
      if (!this.isBehind) this.#write(": keep-alive\n\n");
    }, settings.keepAliveMs);
    response.on("drain", () => this.#catchUp());
    response.on("close", () => {
      clearInterval(this.#keepAlive);
      clearTimeout(this.#cut);
    });
  }

  get isBehind(): boolean {
    return this.#cut !== undefined;
  }

  send(event: unknown): void {
    if (this.response.writableEnded || this.response.destroyed) return;
    this.#write(`data:${stringifyJson(event)}\n\n`);
  }

  /** A client that does not take the rest in time is cut off. */
  end(): void {
    if (this.response.writableEnded || this.response.destroyed) return;
    clearInterval(this.#keepAlive);
    this.response.end();
    this.#startCountdown();
  }

  #write(text: string): void {
    const hasRoom = this.response.write(text);
    if (hasRoom || this.response.writableLength <= this.settings.limits.maxBufferedBytes) return;
    this.#startCountdown();
    this.settings.onBehind();
  }

  #startCountdown(): void {
    this.#cut ??= setTimeout(() => {
      this.settings.onStall();
      cut(this.response);
    }, this.settings.limits.stallTimeoutMs);
  }

  #catchUp(): void {
    if (this.response.writableEnded || !this.isBehind) return;
    clearTimeout(this.#cut);
    this.#cut = undefined;
    this.settings.onCaughtUp();
  }
}
