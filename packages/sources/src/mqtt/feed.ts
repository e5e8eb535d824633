import { type Cancel, CodedError, type WatchContext } from "@geosapl/engine";
import type { Broker } from "./brokers.ts";
import type { Message } from "./latest.ts";
import type { Listener } from "./subscriptions.ts";

const NO_MESSAGE = new CodedError("NO_VALUE", "no MQTT message has arrived yet");

/** Turns what one or more brokers say into the value of one attribute, which is an error while any of them is down. */
export class Feed {
  /** How many brokers are not up. */
  #missing: number;
  /** Arrived while a broker was missing, and waits for it. */
  #held: Message | undefined;
  #sawLive = false;
  /** False once a message has come, or may have been missed. */
  #defaultApplies = true;
  #cancelDefault: Cancel | undefined;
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
    this.#cancelDefault?.();
    this.#cancelDefault = undefined;
  }

  up(latest: Message | undefined): void {
    if (latest) this.message(latest);
    if (--this.#missing > 0) return;

    const held = this.#held;
    this.#held = undefined;
    if (held) this.#publish(held);
    else if (this.#defaultApplies) this.#scheduleDefault();
    else this.context.emit(new CodedError("NO_VALUE", "no MQTT message has arrived since the connection came back"));
  }

  message(message: Message): void {
    // What a broker had stored for another of the topics is older than what was just published.
    if (message.retained && this.#sawLive) return;
    this.#sawLive = !message.retained;
    if (this.#defaultApplies) this.stop();
    if (this.#missing > 0) this.#held = message;
    else this.#publish(message);
  }

  down(cause: Error, wasUp: boolean): void {
    if (wasUp) this.#lose();
    this.context.emit(cause);
  }

  /** Gives at once the first value of a topic that stays quiet: the default, or the error of waiting in vain. */
  skipWait(): void {
    if (this.#missing > 0 || !this.#defaultApplies) return;
    if (this.#defaultAfterMs > 0 && this.#defaultAfterMs < this.context.options.initialTimeOutMs) this.#emitDefault();
    else this.context.emit(NO_MESSAGE);
  }

  #lose(): void {
    this.#missing++;
    this.#held = undefined;
    this.#sawLive = false;
    this.stop();
  }

  #publish({ payload }: Message): void {
    if (payload instanceof Error) this.context.emit(payload);
    else this.context.emitOwned(payload);
  }

  #scheduleDefault(): void {
    if (this.#defaultAfterMs <= 0) return;
    this.#cancelDefault = this.context.clock.schedule(this.#defaultAfterMs, () => this.#emitDefault());
  }

  #emitDefault(): void {
    this.context.emit(this.#defaultResponse === "error" ? NO_MESSAGE : undefined);
  }
}

class BrokerListener implements Listener {
  #isUp = false;

  constructor(private readonly feed: Feed) {}

  up(latest: readonly Message[]): void {
    this.#isUp = true;
    this.feed.up(latest.at(-1));
  }

  message(message: Message): void {
    this.feed.message(message);
  }

  skipWait(): void {
    this.feed.skipWait();
  }

  down(cause: Error): void {
    const wasUp = this.#isUp;
    this.#isUp = false;
    this.feed.down(cause, wasUp);
  }
}
