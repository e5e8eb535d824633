import { type Cancel, CodedError, type Host, messageOf, monotonicTime } from "@geosapl/engine";
import type { Link } from "./brokers.ts";
import { describeEndpoint } from "./endpoint.ts";
import { type Ending, type ProtocolVersion, Session } from "./session.ts";
import { type Filter, type Listener, type Qos, Subscriptions, type Watcher } from "./subscriptions.ts";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const REFUSED_RETRY_MS = 2000;
const QUIET_ROUND_TRIPS = 2;
/** Other subscriptions may keep retained messages coming without end. */
const MOST_ROUND_TRIPS = 1000;

/** Keeps one broker connected, and subscribed to what its listeners want. */
export class Connection {
  readonly #subscriptions = new Subscriptions();
  readonly #name: string;
  #session: Session | undefined;
  /** The session, while it is connected and no request is under way. */
  #idle: Session | undefined;
  #catchingUpOn: Session | undefined;
  #connectedAt: number | undefined;
  #spokeVersion5 = false;
  #retryMs = FIRST_RETRY_MS;
  #loggedReason: string | undefined;
  #cancelReconnect: Cancel | undefined;
  #cancelResubscribe: Cancel | undefined;

  constructor(
    private readonly link: Link,
    private readonly host: Host,
  ) {
    this.#name = `MQTT broker ${describeEndpoint(link.endpoint)}`;
    this.#connect(5);
  }

  get unused(): boolean {
    return this.#subscriptions.empty;
  }

  subscribe(filters: readonly string[], qos: Qos, listener: Listener): Watcher {
    const watcher = this.#subscriptions.add(filters, qos, listener);
    void this.#sync();
    return watcher;
  }

  unsubscribe(watcher: Watcher): void {
    this.#subscriptions.remove(watcher);
    void this.#sync();
  }

  async close(): Promise<void> {
    const session = this.#session;
    this.#dropSession();
    await session?.close();
  }

  #connect(version: ProtocolVersion): void {
    try {
      this.#session = new Session(this.link, version, this.host.clock, {
        connected: () => this.#connected(version),
        message: (message) => this.host.batch(() => this.#subscriptions.receive(message)),
        ended: (ending) => this.#ended(version, ending),
      });
    } catch (cause) {
      this.#ended(version, { reason: messageOf(cause) });
    }
  }

  #connected(version: ProtocolVersion): void {
    if (this.#loggedReason !== undefined) this.host.logger.info(`${this.#name} is connected`);
    this.#loggedReason = undefined;
    this.#spokeVersion5 = version === 5;
    this.#connectedAt = monotonicTime(this.host.clock);
    this.#idle = this.#session;
    this.#subscriptions.connected();
    void this.#sync();
  }

  #ended(version: ProtocolVersion, ending: Ending): void {
    const { clock, logger } = this.host;
    // A broker that accepts and then drops us does not reset the back-off.
    if (monotonicTime(clock) - (this.#connectedAt ?? Infinity) >= LONGEST_RETRY_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#dropSession();

    // A restart must not pass for an old broker: 3.1.1 has no content types, so payloads would be read differently.
    const tooNew = ending.version === "refused" || (ending.version === "unanswered" && !this.#spokeVersion5);
    if (version === 5 && tooNew) {
      this.#connect(4);
      return;
    }

    this.#cancelReconnect = clock.schedule(this.#retryMs * (1 - Math.random() / 4), () => this.#connect(5));
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    const outage = new CodedError("SOURCE_LOST", `${this.#name} is unavailable: ${ending.reason}`);
    if (this.#loggedReason !== ending.reason) logger.warn(outage.message);
    this.#loggedReason = ending.reason;
    this.host.batch(() => this.#subscriptions.lost(outage));
  }

  #dropSession(): void {
    this.#cancelReconnect?.();
    this.#cancelResubscribe?.();
    this.#session = this.#idle = this.#connectedAt = this.#cancelResubscribe = undefined;
  }

  /**
   * Tells the broker what has changed, one request at a time. So changes gather into few packets, and a message from
   * before an UNSUBSCRIBE is never taken for one of the next SUBSCRIBE.
   */
  async #sync(): Promise<void> {
    const session = this.#idle;
    if (!session) return;
    this.#idle = undefined;
    await Promise.resolve();

    while (session === this.#session) {
      const wanted = this.#subscriptions.takeSubscribes();
      if (wanted[0]) {
        const texts = wanted.map(({ text }) => text);
        await session.subscribe(texts, wanted[0].qos, (refusals) =>
          this.host.batch(() => this.#settle(wanted, refusals)),
        );
      }
      if (session !== this.#session) return;

      void this.#catchUp(session);
      const released = this.#subscriptions.takeUnsubscribes();
      if (released.length > 0) {
        await session.unsubscribe(released);
      } else if (wanted.length === 0) {
        this.#idle = session;
        return;
      }
    }
  }

  /** No packet ends the retained messages, so they count as done when round trips to the broker bring no more. */
  async #catchUp(session: Session): Promise<void> {
    const { catchingUp } = this.#subscriptions;
    if (this.#catchingUpOn === session) return;
    this.#catchingUpOn = session;
    while (catchingUp.size > 0) {
      const waiting = [...catchingUp];
      for (let quietTrips = 0, trips = 0; quietTrips < QUIET_ROUND_TRIPS && trips < MOST_ROUND_TRIPS; trips++) {
        const { retainedCount } = session;
        await session.ping();
        quietTrips = session.retainedCount === retainedCount ? quietTrips + 1 : 0;
      }
      if (session !== this.#session) return;
      this.host.batch(() => {
        for (const watcher of waiting) if (catchingUp.delete(watcher) && watcher.up) watcher.listener.caughtUp?.();
      });
    }
    this.#catchingUpOn = undefined;
  }

  #settle(filters: readonly Filter[], refusals: readonly (string | undefined)[]): void {
    if (refusals.some((reason) => reason !== undefined)) {
      this.#cancelResubscribe ??= this.host.clock.schedule(REFUSED_RETRY_MS, () => {
        this.#cancelResubscribe = undefined;
        this.#subscriptions.retryRefused();
        void this.#sync();
      });
    }
    for (const [index, filter] of filters.entries()) {
      const reason = refusals[index];
      if (reason === undefined) {
        this.#subscriptions.grant(filter);
      } else {
        const refusal = `${this.#name} refused SUBSCRIBE to ${JSON.stringify(filter.text)}: ${reason}`;
        this.#subscriptions.refuse(filter, new CodedError("SOURCE_LOST", refusal));
      }
    }
  }
}
