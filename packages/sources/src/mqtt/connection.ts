import { type Cancel, CodedError, type Host, messageOf, monotonicTime } from "@geosapl/engine";
import { LagWatch } from "../net/lag.ts";
import type { Link } from "./brokers.ts";
import { describeEndpoint } from "./endpoint.ts";
import type { Message } from "./latest.ts";
import { type Ending, type ProtocolVersion, Session } from "./session.ts";
import { Subscriber } from "./subscriber.ts";
import { type Listener, type Qos, Subscriptions, type Watcher } from "./subscriptions.ts";
import { Suspects } from "./suspects.ts";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

/** Keeps one broker connected, and subscribed to what its listeners want. */
export class Connection {
  readonly #subscriptions = new Subscriptions((done) => this.#catchUp(done));
  readonly #suspects = new Suspects();
  /** Those who wait for the input that is there. */
  readonly #catchingUp = new Set<() => void>();
  readonly #name: string;
  #session: Session | undefined;
  /** These three are set while the session is connected. */
  #subscriber: Subscriber | undefined;
  #lagWatch: LagWatch | undefined;
  #connectedAt: number | undefined;
  #spokeVersion5 = false;
  #retryMs = FIRST_RETRY_MS;
  #loggedReason: string | undefined;
  #cancelReconnect: Cancel | undefined;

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
    void this.#subscriber?.sync();
    return watcher;
  }

  unsubscribe(watcher: Watcher): void {
    this.#subscriptions.remove(watcher);
    void this.#subscriber?.sync();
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
        message: (message, lifetimeMs) => this.#receive(message, lifetimeMs),
        retainedOverflow: () =>
          this.host.logger.warn(
            `${this.#name} may have dropped retained messages, so some topics are unknown until their next one: ` +
              "let the broker queue them all, and state its limit as maxQueuedMessages",
          ),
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
    const { host, link } = this;
    const session = this.#session!;
    this.#lagWatch = new LagWatch(host, {
      name: this.#name,
      maxLagMs: link.maxLagMs,
      drain: (done) => session.drain(done),
      onChange: (lag) => this.#subscriptions.setLag(lag),
    });
    this.#subscriber = new Subscriber(session, {
      host,
      brokerName: this.#name,
      subscriptions: this.#subscriptions,
      suspects: this.#suspects,
      maxSubscribesPerSecond: link.limits.maxSubscribesPerSecond,
    });
    this.#subscriptions.connected();
    void this.#subscriber.sync();
  }

  #receive(read: Message, lifetimeMs: number | undefined): void {
    const now = monotonicTime(this.host.clock);
    const lateByMs = this.#lagWatch?.check(now) ?? 0;
    const expiry = lifetimeMs === undefined ? undefined : { expiresAt: now - lateByMs + lifetimeMs };
    const message = lateByMs > 0 || expiry ? { ...read, lateByMs, ...expiry } : read;
    this.host.batch(() => this.#subscriptions.receive(message));
  }

  #catchUp(done: () => void): void {
    if (!this.#subscriber) {
      done();
      return;
    }
    this.#catchingUp.add(done);
    this.#session!.drain(() => this.#catchingUp.delete(done) && done());
  }

  #ended(version: ProtocolVersion, ending: Ending): void {
    const { clock, logger } = this.host;
    // A broker that accepts and then drops us does not reset the back-off.
    if (monotonicTime(clock) - (this.#connectedAt ?? Infinity) >= LONGEST_RETRY_MS) this.#retryMs = FIRST_RETRY_MS;
    this.#dropSession();
    this.#suspects.connectionEnded(monotonicTime(clock));

    // A restart must not pass for an old broker: 3.1.1 has no content types, so payloads would be read differently.
    const tooNew = ending.version === "refused" || (ending.version === "unanswered" && !this.#spokeVersion5);
    if (version === 5 && tooNew) {
      this.#connect(4);
      return;
    }

    this.#cancelReconnect = clock.schedule(this.#retryMs * (1 - Math.random() / 4), () => this.#connect(5));
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    const outage = ending.isOverflow
      ? new CodedError("LAGGING", `${this.#name} may have dropped messages: ${ending.reason}`)
      : new CodedError("SOURCE_LOST", `${this.#name} is unavailable: ${ending.reason}`);
    if (this.#loggedReason !== ending.reason) logger.warn(outage.message);
    this.#loggedReason = ending.reason;
    this.host.batch(() => this.#subscriptions.lost(outage));
    for (const done of this.#catchingUp) if (this.#catchingUp.delete(done)) done();
  }

  #dropSession(): void {
    this.#cancelReconnect?.();
    this.#subscriber?.stop();
    this.#lagWatch?.stop();
    this.#session = this.#subscriber = this.#lagWatch = this.#connectedAt = undefined;
  }
}
