import { CompactSet, equals } from "@geosapl/engine";
import type { CatchUp } from "@geosapl/location";
import { LatestMessages, type Message } from "./latest.ts";
import { hasWildcard, TopicTree } from "./topics.ts";

export type Qos = 0 | 1 | 2;

/** Any of these may be called before `subscribe` returns. */
export interface Listener {
  /** The broker has granted every filter. `latest` holds what this connection already knows of them, oldest first. */
  up(latest: readonly Message[], catchUp?: CatchUp): void;
  /** The retained messages have come, as far as can be told. Called once after each `up`. */
  retainedDone?(): void;
  /** The connection is too far behind, or with undefined no longer so. Messages go on coming. `down` ends it too. */
  lag(cause: Error | undefined): void;
  /** Only a script calls it: nothing will come before time passes, so what follows from waiting may be given now. */
  skipWait?(): void;
  /** Called only while up. A replay that another subscription causes is not passed on. */
  message(message: Message): void;
  /** The connection is lost or a filter is refused. It is retried, and each failure is told. */
  down(cause: Error): void;
}

export interface Watcher {
  readonly filters: readonly Filter[];
  readonly listener: Listener;
  up: boolean;
  /** Keeps a message that matches two of its filters from being told twice. */
  last: Message | undefined;
}

export interface Filter {
  readonly text: string;
  readonly watchers: CompactSet<Watcher>;
  qos: Qos;
  state: "unsent" | "sent" | "granted";
  refusal: Error | undefined;
}

const BATCH_FILTERS = 256;
const BATCH_LENGTH = 32_768;

/** Who listens to what on one connection, and what the broker has yet to be told. Knows nothing of the network. */
export class Subscriptions {
  readonly #filters = new Map<string, Filter>();
  readonly #wildcards = new TopicTree<Filter>();
  readonly #toSubscribe = new Set<Filter>();
  readonly #toUnsubscribe = new Set<string>();
  readonly #refused = new Set<Filter>();
  #latest = this.#noMessages();
  #outage: Error | undefined;
  #lag: Error | undefined;
  /** Those that are up and want to hear when the retained messages have come. */
  readonly awaitingRetained = new Set<Watcher>();

  constructor(private readonly catchUp: CatchUp) {}

  /** Whether the broker has been told all. */
  get isInSync(): boolean {
    return this.#toSubscribe.size === 0 && this.#toUnsubscribe.size === 0;
  }

  get empty(): boolean {
    return this.#filters.size === 0;
  }

  add(texts: readonly string[], qos: Qos, listener: Listener): Watcher {
    const filters = [...new Set(texts)].map((text) => this.#filterFor(text, qos));
    const watcher: Watcher = { filters, listener, up: false, last: undefined };
    for (const filter of filters) filter.watchers.add(watcher);
    const fault = this.#outage ?? filters.find(({ refusal }) => refusal)?.refusal;
    if (fault) listener.down(fault);
    else this.#raise(watcher);
    return watcher;
  }

  remove(watcher: Watcher): void {
    watcher.up = false;
    this.awaitingRetained.delete(watcher);
    for (const filter of watcher.filters) {
      if (!filter.watchers.delete(watcher) || filter.watchers.size > 0) continue;
      this.#filters.delete(filter.text);
      this.#wildcards.delete(filter.text);
      this.#toSubscribe.delete(filter);
      this.#refused.delete(filter);
      if (!this.#outage) this.#toUnsubscribe.add(filter.text);
      this.#forget(filter);
    }
  }

  /** The filters to subscribe to next, all of one QoS. They count as sent. */
  takeSubscribes(): Filter[] {
    const [first] = this.#toSubscribe;
    const batch = takeBatch(this.#toSubscribe, ({ qos, text }) => (qos === first?.qos ? text : undefined));
    for (const filter of batch) if (filter.state === "unsent") filter.state = "sent";
    return batch;
  }

  takeUnsubscribes(): string[] {
    return takeBatch(this.#toUnsubscribe, (text) => text);
  }

  grant(filter: Filter): void {
    filter.state = "granted";
    filter.refusal = undefined;
    filter.watchers.forEach((watcher) => this.#raise(watcher));
  }

  refuse(filter: Filter, refusal: Error): void {
    if (filter.watchers.size === 0) return;
    filter.state = "unsent";
    filter.refusal = refusal;
    this.#refused.add(filter);
    this.#forget(filter);
    lower([filter], refusal);
  }

  retryRefused(): void {
    for (const filter of this.#refused) this.#toSubscribe.add(filter);
    this.#refused.clear();
  }

  connected(): void {
    this.#outage = undefined;
  }

  setLag(lag: Error | undefined): void {
    this.#lag = lag;
    for (const watcher of watchersOf([...this.#filters.values()])) if (watcher.up) watcher.listener.lag(lag);
  }

  /** Forgets every message, since newer ones may be missed from now on. */
  lost(outage: Error): void {
    this.#outage = outage;
    this.#lag = undefined;
    this.#latest = this.#noMessages();
    this.#toUnsubscribe.clear();
    this.#refused.clear();
    for (const filter of this.#filters.values()) {
      filter.state = "unsent";
      filter.refusal = undefined;
      this.#toSubscribe.add(filter);
    }
    lower([...this.#filters.values()], outage);
  }

  receive(message: Message): void {
    const filters = this.#matching(message.topic);
    if (!filters.some(isAtBroker)) return;
    if (message.retained && isStaleReplay(message, this.#latest.get(message.topic))) return;
    this.#latest.set(message);
    for (const filter of filters) {
      filter.watchers.forEach((watcher) => {
        if (!watcher.up || watcher.last === message) return;
        watcher.last = message;
        watcher.listener.message(message);
      });
    }
  }

  #filterFor(text: string, qos: Qos): Filter {
    let filter = this.#filters.get(text);
    if (filter && filter.qos >= qos) return filter;
    if (!filter) {
      filter = { text, watchers: new CompactSet(), qos, state: "unsent", refusal: undefined };
      this.#filters.set(text, filter);
      if (hasWildcard(text)) this.#wildcards.set(text, filter);
      this.#toUnsubscribe.delete(text);
    }
    filter.qos = qos;
    this.#toSubscribe.add(filter);
    return filter;
  }

  #matching(topic: string): Filter[] {
    const filters = this.#wildcards.filtersMatching(topic);
    const exact = this.#filters.get(topic);
    if (exact) filters.push(exact);
    return filters;
  }

  #raise(watcher: Watcher): void {
    if (watcher.up || watcher.filters.some(({ state }) => state !== "granted")) return;
    const latest = this.#latest.matching(watcher.filters.map(({ text }) => text));
    watcher.up = true;
    watcher.last = latest.at(-1);
    if (watcher.listener.retainedDone) this.awaitingRetained.add(watcher);
    if (this.#lag) watcher.listener.lag(this.#lag);
    watcher.listener.up(latest, this.catchUp);
  }

  /** A message is known to be the latest only while the broker would send us the next. */
  #forget(filter: Filter): void {
    for (const message of this.#latest.matching([filter.text])) {
      if (!this.#matching(message.topic).some(isAtBroker)) this.#latest.delete(message);
    }
  }

  #noMessages(): LatestMessages {
    return new LatestMessages((topic) => this.#filters.has(topic));
  }
}

function isAtBroker({ state }: Filter): boolean {
  return state !== "unsent";
}

/** Each SUBSCRIBE makes the broker send its retained messages again, though newer ones may have passed since. */
function isStaleReplay({ payload }: Message, known: Message | undefined): boolean {
  if (!known) return false;
  if (!known.retained) return true;
  if (payload instanceof Error) return known.payload instanceof Error;
  return !(known.payload instanceof Error) && equals(known.payload, payload);
}

function watchersOf(filters: readonly Filter[]): Set<Watcher> {
  const watchers = new Set<Watcher>();
  for (const filter of filters) filter.watchers.forEach((watcher) => watchers.add(watcher));
  return watchers;
}

function lower(filters: readonly Filter[], cause: Error): void {
  for (const watcher of watchersOf(filters)) {
    watcher.up = false;
    watcher.listener.down(cause);
  }
}

/** Takes one turn's worth of items from the queue, leaving those for which `textOf` gives nothing. */
function takeBatch<T>(queue: Set<T>, textOf: (item: T) => string | undefined): T[] {
  const batch: T[] = [];
  let length = 0;
  for (const item of queue) {
    const text = textOf(item);
    if (text === undefined) continue;
    queue.delete(item);
    length += text.length;
    if (batch.push(item) === BATCH_FILTERS || length >= BATCH_LENGTH) break;
  }
  return batch;
}
