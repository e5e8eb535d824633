import { type Cancel, CodedError, monotonicTime, type WatchContext } from "@geosapl/engine";
import type { Broker } from "./brokers.ts";
import type { Message } from "./latest.ts";
import type { Listener } from "./subscriptions.ts";

const NO_MESSAGE = new CodedError("NO_VALUE", "no MQTT message has arrived yet");
const EXPIRED = new CodedError("STALE", "the lifetime of the latest MQTT message is over");

/** Turns what one or more brokers say into the value of one attribute, which is an error while any of them is down. */
export class Feed {
  /** How many brokers are not up, or behind. */
  #missing: number;
  /** The latest, which is held back while a broker is missing. */
  #latest: Message | undefined;
  /** False once a message has come, or may have been missed. */
  #defaultApplies = true;
  /** Of the default response, or of the latest message's lifetime. */
  #cancelTimer: Cancel | undefined;
  readonly #defaultResponse: Broker["defaultResponse"];
  readonly #defaultAfterMs: number;

  constructor(
    private readonly context: WatchContext,
    brokers: readonly Broker[],
  ) {
    this.#defaultResponse = brokers[0]!.defaultResponse;
    this.#defaultAfterMs = brokers[0]!.defaultResponseTimeout;
    this.#missing = brokers.length;
  }

  /** A listener for one of the brokers. */
  listener(): Listener {
    return new BrokerListener(this);
  }

  stop(): void {
    this.#defaultApplies = false;
    this.#stopTimer();
  }

  /** One of the brokers is no longer missing. */
  resume(): void {
    if (--this.#missing > 0) return;
    if (this.#latest) this.#publish(this.#latest);
    else if (this.#defaultApplies) this.#scheduleDefault();
    else this.context.emit(new CodedError("NO_VALUE", "no MQTT message has arrived since the connection came back"));
  }

  /** One of the brokers is missing from now on. */
  suspend(): void {
    this.#missing++;
    this.#stopTimer();
  }

  message(message: Message): void {
    // What a broker had stored for another of the topics is older than what was just published.
    if (message.retained && this.#latest?.retained === false) return;
    this.#latest = message;
    this.stop();
    if (this.#missing === 0) this.#publish(message);
  }

  /** Messages may have been missed. */
  forget(): void {
    this.#latest = undefined;
    this.stop();
  }

  fail(cause: Error): void {
    this.context.emit(cause);
  }

  /** Gives at once the first value of a topic that stays quiet: the default, or the error of waiting in vain. */
  skipWait(): void {
    if (this.#missing > 0 || !this.#defaultApplies) return;
    if (this.#defaultAfterMs > 0 && this.#defaultAfterMs < this.context.options.initialTimeOutMs) this.#emitDefault();
    else this.context.emit(NO_MESSAGE);
  }

  #stopTimer(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  #publish({ payload, expiresAt }: Message): void {
    const { context } = this;
    if (expiresAt !== undefined) {
      const leftMs = expiresAt - monotonicTime(context.clock);
      if (leftMs <= 0) {
        context.emit(EXPIRED);
        return;
      }
      this.#cancelTimer = context.clock.schedule(leftMs, () => context.emit(EXPIRED));
    }
    if (payload instanceof Error) context.emit(payload);
    else context.emitOwned(payload);
  }

  #scheduleDefault(): void {
    if (this.#defaultAfterMs <= 0) return;
    this.#cancelTimer = this.context.clock.schedule(this.#defaultAfterMs, () => this.#emitDefault());
  }

  #emitDefault(): void {
    this.context.emit(this.#defaultResponse === "error" ? NO_MESSAGE : undefined);
  }
}

class BrokerListener implements Listener {
  #isUp = false;
  #isLagging = false;

  constructor(private readonly feed: Feed) {}

  up(latest: readonly Message[]): void {
    if (latest.length > 0) this.feed.message(latest.at(-1)!);
    this.#become(true, this.#isLagging);
  }

  message(message: Message): void {
    this.feed.message(message);
  }

  skipWait(): void {
    this.feed.skipWait();
  }

  lag(cause: Error | undefined): void {
    this.#become(this.#isUp, cause !== undefined);
    // One that has given no value yet can wait for it.
    if (cause && this.#isUp) this.feed.fail(cause);
  }

  down(cause: Error): void {
    if (this.#isUp) this.feed.forget();
    this.#become(false, false);
    this.feed.fail(cause);
  }

  #become(isUp: boolean, isLagging: boolean): void {
    const wasPresent = this.#isUp && !this.#isLagging;
    const isPresent = isUp && !isLagging;
    [this.#isUp, this.#isLagging] = [isUp, isLagging];
    if (isPresent && !wasPresent) this.feed.resume();
    else if (wasPresent && !isPresent) this.feed.suspend();
  }
}
