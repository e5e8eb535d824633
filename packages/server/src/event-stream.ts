import type { ServerResponse } from "node:http";
import { stringifyJson } from "@geosapl/engine";
import type { Limits } from "./options.ts";

const HEADERS = {
  "Content-Type": "text/event-stream;charset=UTF-8",
  // The last two keep compression middleware and nginx from holding events back.
  "Cache-Control": "no-cache, no-transform",
  "X-Accel-Buffering": "no",
};

export interface EventStreamSettings {
  readonly limits: Pick<Limits, "maxBufferedBytes" | "stallTimeoutMs">;
  readonly keepAliveMs: number;
  readonly onStall: () => void;
}

/** Server-sent events in bounded memory: for a client that lags, only the newest event of each key waits. */
export class EventStream {
  readonly #waiting = new Map<string, unknown>();
  readonly #keepAlive: NodeJS.Timeout;
  #cut: NodeJS.Timeout | undefined;

  constructor(
    private readonly response: ServerResponse,
    private readonly settings: EventStreamSettings,
  ) {
    response.writeHead(200, HEADERS).flushHeaders();
    this.#keepAlive = setInterval(() => {
      if (this.#cut === undefined) this.#write(": keep-alive\n\n");
    }, settings.keepAliveMs);
    response.on("drain", () => this.#catchUp());
    response.on("close", () => {
      clearInterval(this.#keepAlive);
      clearTimeout(this.#cut);
    });
  }

  send(key: string, event: unknown): void {
    if (this.response.writableEnded || this.response.destroyed) return;
    if (this.#cut === undefined) this.#write(frame(event));
    else this.#waiting.set(key, event);
  }

  /** Sends what waits, and ends. A client that does not take it in time is cut off. */
  end(): void {
    if (this.response.writableEnded || this.response.destroyed) return;
    clearInterval(this.#keepAlive);
    this.response.end([...this.#waiting.values()].map(frame).join(""));
    this.#waiting.clear();
    this.#startCountdown();
  }

  #write(text: string): void {
    const hasRoom = this.response.write(text);
    if (!hasRoom && this.response.writableLength > this.settings.limits.maxBufferedBytes) this.#startCountdown();
  }

  #startCountdown(): void {
    this.#cut ??= setTimeout(() => {
      this.settings.onStall();
      this.response.destroy();
    }, this.settings.limits.stallTimeoutMs);
  }

  #catchUp(): void {
    if (this.response.writableEnded) return;
    clearTimeout(this.#cut);
    this.#cut = undefined;
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    for (const [key, event] of waiting) this.send(key, event);
  }
}

function frame(event: unknown): string {
  return `data:${stringifyJson(event)}\n\n`;
}
