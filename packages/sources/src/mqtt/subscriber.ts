import { type Cancel, CodedError, type Host, monotonicTime } from "@geosapl/engine";
import type { Session } from "./session.ts";
import type { Filter, Subscriptions } from "./subscriptions.ts";
import type { Suspects } from "./suspects.ts";

const REFUSED_RETRY_MS = 2000;
const QUIET_ROUND_TRIPS = 2;
/** Other subscriptions may keep retained messages coming without end. */
const MOST_ROUND_TRIPS = 1000;
const MOST_SHOWN_LENGTH = 200;

export interface SubscriberSettings {
  readonly host: Host;
  readonly brokerName: string;
  readonly subscriptions: Subscriptions;
  readonly suspects: Suspects;
  readonly maxSubscribesPerSecond: number | undefined;
}

/** Tells the broker what the listeners want, for one session and within the broker's limits. */
export class Subscriber {
  #isSyncing = false;
  #isAwaitingRetained = false;
  #isStopped = false;
  #cancelRetry: Cancel | undefined;
  #cancelPause: Cancel | undefined;

  constructor(
    private readonly session: Session,
    private readonly settings: SubscriberSettings,
  ) {}

  stop(): void {
    this.#isStopped = true;
    this.#cancelRetry?.();
    this.#cancelPause?.();
  }

  /**
   * Sends what has changed, in turns of subscribing and unsubscribing. So changes gather into few packets, and a message
   * from before an UNSUBSCRIBE is never taken for one of the next SUBSCRIBE.
   */
  async sync(): Promise<void> {
    if (this.#isSyncing) return;
    this.#isSyncing = true;
    await Promise.resolve();
    const { subscriptions } = this.settings;
    const { limits } = this.session;
    while (!this.#isStopped) {
      const wanted = subscriptions.takeSubscribes();
      await this.#subscribe(wanted);
      // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- it may have stopped during the wait
      if (this.#isStopped) return;
      void this.#awaitRetained();
      const released = subscriptions.takeUnsubscribes();
      await this.#send(limits.packetsOf(released, String), (texts) => this.session.unsubscribe(texts));
      for (const text of released) limits.release(text);
      if (subscriptions.isInSync) break;
    }
    this.#isSyncing = false;
  }

  async #subscribe(wanted: readonly Filter[]): Promise<void> {
    const { host, suspects, brokerName } = this.settings;
    const { limits } = this.session;
    const now = monotonicTime(host.clock);
    const [trusted, suspected]: [Filter[], Filter[]] = [[], []];
    host.batch(() => {
      for (const filter of wanted) {
        const reason = suspects.banOf(filter, now) ?? limits.admit(filter.text);
        if (reason) this.#refuse(filter, `${shown(filter)} is not asked of ${brokerName}: ${reason}`);
        else (suspects.has(filter) ? suspected : trusted).push(filter);
      }
    });
    const request = (filters: Filter[]): Promise<void> => this.#request(filters);
    await this.#send(
      limits.packetsOf(trusted, ({ text }) => text),
      request,
    );
    for (const filter of suspected) await this.#send([[filter]], request);
  }

  /** All at once, unless their rate is limited. */
  async #send<T>(packets: readonly T[], request: (packet: T) => Promise<void>): Promise<void> {
    const { host, maxSubscribesPerSecond } = this.settings;
    if (maxSubscribesPerSecond === undefined) {
      await Promise.all(packets.map(request));
      return;
    }
    for (const packet of packets) {
      await request(packet);
      await new Promise<void>((resolve) => {
        if (!this.#isStopped) this.#cancelPause = host.clock.schedule(1000 / maxSubscribesPerSecond, resolve);
      });
    }
  }

  async #request(filters: readonly Filter[]): Promise<void> {
    if (this.#isStopped) return;
    const { host, suspects, subscriptions, brokerName } = this.settings;
    const settle = (refusal: string | undefined, index: number): void => {
      const filter = filters[index]!;
      if (refusal === undefined) {
        subscriptions.grant(filter);
      } else {
        this.session.limits.release(filter.text);
        this.#refuse(filter, `${brokerName} refused SUBSCRIBE to ${shown(filter)}: ${refusal}`);
      }
    };
    suspects.sent(filters);
    const texts = filters.map(({ text }) => text);
    await this.session.subscribe(texts, filters[0]!.qos, (refusals) => {
      suspects.answered(filters);
      host.batch(() => refusals.forEach(settle));
    });
  }

  #refuse(filter: Filter, message: string): void {
    const { host, subscriptions } = this.settings;
    if (this.#isStopped) return;
    this.#cancelRetry ??= host.clock.schedule(REFUSED_RETRY_MS, () => {
      this.#cancelRetry = undefined;
      subscriptions.retryRefused();
      void this.sync();
    });
    subscriptions.refuse(filter, new CodedError("SOURCE_LOST", message));
  }

  /** No packet ends the retained messages, so they count as done when round trips to the broker bring no more. */
  async #awaitRetained(): Promise<void> {
    const { session } = this;
    const { host, subscriptions } = this.settings;
    const { awaitingRetained } = subscriptions;
    if (this.#isAwaitingRetained) return;
    this.#isAwaitingRetained = true;
    while (awaitingRetained.size > 0) {
      const waiting = [...awaitingRetained];
      for (let quietTrips = 0, trips = 0; quietTrips < QUIET_ROUND_TRIPS && trips < MOST_ROUND_TRIPS; trips++) {
        const { retainedCount } = session;
        await new Promise<void>((resolve) => session.drain(resolve));
        quietTrips = session.retainedCount === retainedCount ? quietTrips + 1 : 0;
      }
      if (this.#isStopped) return;
      host.batch(() => {
        for (const watcher of waiting) {
          if (awaitingRetained.delete(watcher) && watcher.up) watcher.listener.retainedDone?.();
        }
      });
    }
    this.#isAwaitingRetained = false;
  }
}

function shown({ text }: Filter): string {
  return JSON.stringify(text.length > MOST_SHOWN_LENGTH ? `${text.slice(0, MOST_SHOWN_LENGTH)}…` : text);
}
