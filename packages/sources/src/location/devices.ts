import type { Cancel, Data, Host, Service } from "@geosapl/engine";
import { TopicTree } from "../mqtt/topics.ts";
import { Channel, type ChannelOwner, type Entry } from "./channel.ts";
import type { Delivery, FeedListener, Route } from "./feed.ts";
import type { Config } from "./options.ts";
import { NO_FIX, Silence } from "./record.ts";

/** A broker sends its retained messages just after it grants a subscription. By now they have come. */
const RETAINED_WITHIN_MS = 1000;
const RESUMED = new Silence("the device has not reported a position since its source came back");
const MOVED = new Error("the device's source is being connected again");

/** A broker, server or endpoint, as one set of credentials sees it. */
interface Source {
  readonly key: string;
  readonly connect: Route["connect"];
  readonly taps: Map<string, Tap>;
  readonly followed: TopicTree<Tap>;
  readonly channels: Map<string, Channel<Tap>>;
}

/** One subscription at a source. Each channel listens through exactly one, so that it hears nothing twice. */
class Tap implements FeedListener, ChannelOwner {
  follows = 0;
  channelCount = 0;
  upSince: number | undefined;
  outage: Error | undefined;
  cancel: Cancel | undefined;
  /** The channels whose heir it is. */
  awaited: Set<Channel<Tap>> | undefined;

  constructor(
    private readonly devices: Devices,
    readonly source: Source,
    readonly name: string,
    public config: Config,
  ) {}

  get isFollowed(): boolean {
    return this.follows > 0;
  }

  get channels(): Channel<Tap>[] {
    const own = this.source.channels.get(this.name);
    return (own ? [own] : [...this.source.channels.values()]).filter(({ owner }) => owner === this);
  }

  keep(entry: Entry<Tap>): void {
    this.devices.keep(entry, this.config.maxFollowedDevices);
  }

  up(): void {
    if (this.upSince !== undefined) return;
    this.upSince = this.devices.host.clock.now();
    this.devices.handOver(this);
    if (!this.outage) return;
    this.outage = undefined;
    for (const { entries } of this.channels) for (const entry of entries) entry.explain(RESUMED);
  }

  report(name: string, payload: Data | Error, delivery: Delivery): void {
    const { host } = this.devices;
    const channel = this.source.channels.get(name) ?? (this.isFollowed ? this.addChannel(name) : undefined);
    if (channel?.owner !== this) return;
    host.batch(() => {
      channel.receive({ payload, delivery, arrival: host.clock.now() });
      this.devices.prune(channel);
    });
  }

  down(cause: Error): void {
    this.upSince = undefined;
    this.outage = cause;
    this.devices.host.batch(() => {
      this.devices.handOver(this);
      for (const channel of this.channels) channel.interrupt(cause);
    });
  }

  addChannel(name: string): Channel<Tap> {
    const channel = new Channel<Tap>(name, this);
    this.source.channels.set(name, channel);
    this.channelCount++;
    return channel;
  }
}

/** The device records of one PDP. A record lives while it is read, or followed and among the last to have reported. */
export class Devices implements Service {
  readonly #sources = new Map<string, Source>();
  /** Followed records that nobody reads, the longest silent first. */
  readonly #idle = new Set<Entry<Tap>>();

  constructor(readonly host: Host) {}

  /** The caller attaches a reader, and calls `release` after detaching it. */
  open(route: Route, id: string | undefined, config: Config): Entry<Tap> {
    const source = this.#sourceOf(route);
    const { name } = route;
    const channel = source.channels.get(name) ?? this.#tapFor(source, name, config).addChannel(name);
    const tap = channel.owner;
    tap.config = config;
    const entry = channel.open(id);
    this.#idle.delete(entry);
    try {
      tap.cancel ??= source.connect(tap.name, tap);
    } catch (cause) {
      this.release(entry);
      throw cause;
    }
    const isSettled = tap.upSince !== undefined && this.host.clock.now() - tap.upSince >= RETAINED_WITHIN_MS;
    entry.lack ??= tap.outage ?? (isSettled && tap.isFollowed ? NO_FIX : undefined);
    return entry;
  }

  release(entry: Entry<Tap>): void {
    if (entry.readers.length > 0) return;
    const { channel } = entry;
    const follower = channel.owner.isFollowed ? channel.owner : followerOf(channel.owner.source, channel.name);
    if (follower && entry.hasFixes) {
      this.#move(channel, follower);
      follower.keep(entry);
    } else {
      this.#forget(entry);
    }
  }

  follow(route: Route, config: Config): Cancel {
    const source = this.#sourceOf(route);
    const tap = source.taps.get(route.name) ?? this.#addTap(source, route.name, config);
    tap.config = config;
    tap.follows++;
    source.followed.set(tap.name, tap);
    try {
      tap.cancel ??= source.connect(tap.name, tap);
    } catch (cause) {
      this.#unfollow(tap);
      throw cause;
    }
    return () => this.#unfollow(tap);
  }

  keep(entry: Entry<Tap>, limit: number): void {
    if (entry.readers.length > 0) return;
    this.#idle.delete(entry);
    this.#idle.add(entry);
    if (this.#idle.size <= limit) return;
    for (const oldest of this.#idle) {
      if (this.#idle.size <= limit) break;
      this.#forget(oldest);
    }
  }

  prune(channel: Channel<Tap>): void {
    const tap = channel.owner;
    if (!channel.isEmpty || tap.source.channels.get(channel.name) !== channel) return;
    tap.source.channels.delete(channel.name);
    tap.channelCount--;
    this.#setHeir(channel, undefined);
    this.#closeIfUnused(tap);
  }

  /** Gives a tap the channels that waited for it to be up or down. */
  handOver(heir: Tap): void {
    for (const channel of heir.awaited ?? []) this.#move(channel, heir);
  }

  close(): void {
    for (const { taps } of this.#sources.values()) for (const tap of taps.values()) tap.cancel?.();
    this.#sources.clear();
    this.#idle.clear();
  }

  #unfollow(tap: Tap): void {
    if (--tap.follows > 0) return;
    const { source, config } = tap;
    source.followed.delete(tap.name);
    for (const channel of [...tap.channels, ...(tap.awaited ?? [])]) {
      if (!followerOf(source, channel.name)) {
        for (const entry of channel.entries) if (entry.readers.length === 0) this.#forget(entry);
      }
      if (channel.isEmpty) continue;
      const next = this.#tapFor(source, channel.name, config);
      this.#move(channel, next);
      next.cancel ??= source.connect(next.name, next);
    }
    this.#closeIfUnused(tap);
  }

  /** A tap that works keeps the channel until the next is connected, so that no fix falls between them. */
  #move(channel: Channel<Tap>, next: Tap): void {
    const before = channel.owner;
    if (before.upSince !== undefined && next.upSince === undefined && !next.outage) {
      this.#setHeir(channel, next);
      return;
    }
    channel.owner = next;
    next.channelCount++;
    before.channelCount--;
    this.#setHeir(channel, undefined);
    if (before === next) return;
    if (next.upSince === undefined) channel.interrupt(next.outage ?? MOVED);
    this.#closeIfUnused(before);
  }

  #setHeir(channel: Channel<Tap>, heir: Tap | undefined): void {
    const before = channel.heir;
    channel.heir = heir;
    before?.awaited?.delete(channel);
    if (heir) (heir.awaited ??= new Set()).add(channel);
    if (before) this.#closeIfUnused(before);
  }

  #forget(entry: Entry<Tap>): void {
    this.#idle.delete(entry);
    entry.channel.remove(entry);
    this.prune(entry.channel);
  }

  #closeIfUnused(tap: Tap): void {
    const { source } = tap;
    if (tap.isFollowed || tap.channelCount > 0 || tap.awaited?.size || source.taps.get(tap.name) !== tap) return;
    source.taps.delete(tap.name);
    if (source.taps.size === 0) this.#sources.delete(source.key);
    tap.cancel?.();
  }

  #tapFor(source: Source, name: string, config: Config): Tap {
    return followerOf(source, name) ?? source.taps.get(name) ?? this.#addTap(source, name, config);
  }

  #addTap(source: Source, name: string, config: Config): Tap {
    const tap = new Tap(this, source, name, config);
    source.taps.set(name, tap);
    return tap;
  }

  #sourceOf({ source: key, connect }: Route): Source {
    let source = this.#sources.get(key);
    if (!source) {
      source = { key, connect, taps: new Map(), followed: new TopicTree(), channels: new Map() };
      this.#sources.set(key, source);
    }
    return source;
  }
}

function followerOf({ followed }: Source, name: string): Tap | undefined {
  return followed.filtersMatching(name)[0];
}
