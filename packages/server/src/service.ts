import { type Cancel, type Logger, messageOf } from "@geosapl/engine";
import type { Pdp } from "@geosapl/pdp";
import { type Call, hasLeft } from "./call.ts";
import type { Logs } from "./log/logs.ts";
import { Recorder } from "./log/recorder.ts";
import { Memory, SMALL_BYTES } from "./memory.ts";
import { Metrics } from "./metrics.ts";
import { type HandlerOptions, type Limits, limitsOf, LONGEST_TIMER_MS } from "./options.ts";
import { cut, Refusal, RETRY_SOON, sendJson } from "./respond.ts";
import { Slicer } from "./slicer.ts";

interface Held {
  /** False for a one-shot request, which may finish while the server drains. */
  readonly isStream: boolean;
  /** Tells the client INDETERMINATE, and ends the response. */
  readonly revoke: () => void;
  readonly release: Cancel;
  /** Sends the PERMITs that the log did not take, now that it works again. */
  readonly retry?: () => void;
}

export const shuttingDown = (): Refusal =>
  new Refusal(503, "the server is shutting down", { ...RETRY_SOON, Connection: "close" });

/** What all requests of one handler share, and the responses that are held open. */
export class Service {
  readonly pdp: Pdp;
  readonly limits: Limits;
  readonly keepAliveMs: number;
  readonly metrics: Metrics;
  readonly recorder: Recorder;
  readonly publicUrl: string | undefined;
  readonly logger: Logger;
  readonly memory: Memory;
  readonly slicer = new Slicer((cause) => this.logger.error(`a request failed: ${messageOf(cause)}`));
  isClosing = false;
  /** The time to drain is over. */
  hasDrained = false;
  readonly #held = new Set<Held>();
  #heldBytes = 0;
  #onEmpty: (() => void) | undefined;

  constructor(
    options: HandlerOptions,
    readonly logs: Logs,
  ) {
    this.pdp = options.pdp;
    this.limits = limitsOf(options);
    this.keepAliveMs = options.keepAliveMs ?? 15_000;
    this.publicUrl = options.publicUrl;
    this.logger = logs.logger;
    this.memory = new Memory(this.limits, () => this.slicer.waiting);
    this.metrics = new Metrics(options.pdp, logs, this.memory);
    this.recorder = new Recorder(logs.journal, this.metrics);
    if (logs.journal?.recoversAlone) logs.output?.listeners.add(() => this.#retryStreams());
  }

  #retryStreams(): void {
    if (this.logs.journal?.fault !== undefined) return;
    for (const { retry } of this.#held) if (retry) this.slicer.lane()(retry);
  }

  /** Answers a one-shot request. A large answer counts as memory until it is read, and must be read in time. */
  answer(call: Call, json: string): void {
    const { response } = call;
    sendJson(response, 200, json);
    const bytes = json.length;
    if (bytes <= SMALL_BYTES || hasLeft(call)) return;
    this.memory.transitBytes += bytes;
    const free = (): void => {
      clearTimeout(timer);
      response.off("close", free);
      this.memory.transitBytes -= bytes;
    };
    const timer = setTimeout(() => {
      free();
      cut(response);
    }, this.limits.stallTimeoutMs).unref();
    response.on("close", free);
  }

  /**
   * Keeps what `open` starts until the response closes, and revokes it at `deadline`. Refuses if there is no room, and
   * is false if the client has left.
   */
  hold({ body, response }: Call, deadline: number, open: () => Held): boolean {
    const { maxStreams, maxHeldBytes } = this.limits;
    const bytes = Buffer.byteLength(body);
    if (this.isClosing) throw shuttingDown();
    if (this.#held.size >= maxStreams) {
      throw new Refusal(503, `${maxStreams} requests are open already (limits.maxStreams)`, RETRY_SOON);
    }
    if (this.#heldBytes + bytes > maxHeldBytes) {
      throw new Refusal(503, `open requests would hold over ${maxHeldBytes} bytes (limits.maxHeldBytes)`, RETRY_SOON);
    }
    // The client has left already, so no "close" would follow.
    if (hasLeft({ response })) return false;
    // Queued behind another response of its connection, it would never hear that the client has left.
    if (response.socket === null) throw new Refusal(400, "a request that waits or streams cannot be pipelined");

    const held = open();
    this.#held.add(held);
    this.#heldBytes += bytes;
    const cancel = at(deadline, held.revoke);
    response.on("close", () => {
      cancel();
      held.release();
      this.#held.delete(held);
      this.#heldBytes -= bytes;
      if (this.#held.size === 0) this.#onEmpty?.();
    });
    return true;
  }

  /** Revokes streams now, and waiting requests and writes of the decision log when the time to drain is over. */
  async drain(): Promise<void> {
    this.isClosing = true;
    for (const held of this.#held) if (held.isStream) held.revoke();
    await new Promise<void>((resolve) => {
      const timer = setTimeout(() => {
        this.hasDrained = true;
        for (const held of this.#held) held.revoke();
        this.logs.journal?.giveUp();
        setImmediate(resolve);
      }, this.limits.drainTimeoutMs);
      this.#onEmpty = () =>
        void Promise.resolve(this.logs.journal?.flush()).then(() => {
          clearTimeout(timer);
          setImmediate(resolve);
        });
      if (this.#held.size === 0) this.#onEmpty();
    });
  }
}

/** Calls back at a time of the wall clock, however far off. */
function at(time: number, callback: () => void): Cancel {
  if (time === Infinity) return () => undefined;
  const wait = (): NodeJS.Timeout =>
    setTimeout(
      () => {
        if (Date.now() >= time) callback();
        else timer = wait();
      },
      Math.max(0, Math.min(time - Date.now(), LONGEST_TIMER_MS)),
    );
  let timer = wait();
  return () => clearTimeout(timer);
}
