import {
  type AttributeContext,
  type Cancel,
  type Data,
  isObject,
  type JsonObject,
  stringifyJson,
} from "@geosapl/engine";
import { hasWildcard, TopicTree } from "../mqtt/topics.ts";
import { type Device, deviceParameter } from "./device.ts";
import type { Feed, FeedListener, Route } from "./feed.ts";
import { idText } from "./payload.ts";

interface Line {
  readonly source: string;
  readonly hears: (name: string) => boolean;
  readonly name: string;
  readonly listener: FeedListener;
}

/** A device that a policy has asked for. */
export interface Reading {
  /** No more of it than tells it from others. Its topic may be a filter. */
  readonly device: JsonObject;
  /** Only `mqtt`, `traccar` or `http` asked for it, so it may as well be no tracker. */
  readonly isRaw: boolean;
}

/** A feed for tests and replays. Each call has had its whole effect when it returns. */
export class MemoryFeed implements Feed {
  readonly variables = [];
  readonly #lines = new Set<Line>();
  /** The last payloads by source, name and id, which a late listener gets as a broker's retained messages. */
  readonly #last = new Map<string, { source: string; name: string; payload: Data }>();
  readonly #outages = new Map<string, Error>();
  readonly #readings = new Map<string, Reading>();

  /** How many connections are open. */
  get connections(): number {
    return this.#lines.size;
  }

  /** Every device that a policy has asked for so far. One that is only followed is not among them. */
  get readings(): Reading[] {
    return [...this.#readings.values()];
  }

  /** Hears of each device that joins `readings`, or is no longer raw. It is called in the middle of an evaluation. */
  onReading: ((reading: Reading) => void) | undefined;

  noteReading(asked: Device, isRaw: boolean): void {
    const device = essenceOf(asked);
    const key = stringifyJson(device);
    const known = this.#readings.get(key);
    if (known && (isRaw || !known.isRaw)) return;
    this.#readings.set(key, { device, isRaw });
    this.onReading?.({ device, isRaw });
  }

  /** Whether what `sender` reports gets to a reader of `device`. */
  reaches(sender: JsonObject, device: JsonObject): boolean {
    const [from, to] = [placeOf(sender), placeOf(device)];
    const isPicked = device.id === undefined || idText(device.id) === idText(sender.id);
    return from.source === to.source && matcher(to.name)(from.name) && isPicked;
  }

  route(_context: AttributeContext, device: Device): Route {
    const { source, name } = placeOf(device);
    return { source, name, connect: (name, listener) => this.#connect(source, name, listener) };
  }

  /** The device sends a payload. The device's `id`, if it has one, is written into it. */
  report(device: JsonObject, sent: Data): void {
    this.senderFor(device)(sent);
  }

  /** `report` for one device, which is checked once. */
  senderFor(device: JsonObject): (sent: Data) => void {
    const { source, name } = placeOf(deviceParameter.read(device, false));
    const { id } = device;
    const key = stringifyJson([source, name, id ?? null]);
    return (sent) => {
      const payload = id !== undefined && isObject(sent) ? { ...sent, deviceId: id } : sent;
      this.#last.delete(key);
      this.#last.set(key, { source, name, payload });
      if (this.#outages.has(source)) return;
      for (const line of this.#linesOf(source)) {
        if (line.hears(name)) line.listener.report(name, payload, "live");
      }
    };
  }

  /** The device's broker, server or endpoint goes down, for all of its devices. */
  down(device: JsonObject, cause = new Error("the source is down")): void {
    const { source } = placeOf(device);
    this.#outages.set(source, cause);
    for (const { listener } of this.#linesOf(source)) listener.down(cause);
  }

  up(device: JsonObject): void {
    const { source } = placeOf(device);
    if (this.#outages.delete(source)) for (const line of this.#linesOf(source)) this.#raise(line);
  }

  #connect(source: string, name: string, listener: FeedListener): Cancel {
    const line = { source, name, hears: matcher(name), listener };
    this.#lines.add(line);
    const outage = this.#outages.get(source);
    if (outage) listener.down(outage);
    else this.#raise(line);
    return () => void this.#lines.delete(line);
  }

  #linesOf(source: string): Line[] {
    return [...this.#lines].filter((line) => line.source === source);
  }

  #raise({ source, name, hears, listener }: Line): void {
    listener.up();
    const known = [...this.#last.values()].filter((last) => last.source === source && hears(last.name));
    for (const last of known) listener.report(last.name, last.payload, "stored");
    if (known.length === 0 && !hasWildcard(name)) listener.report(name, undefined, "stored");
  }
}

function placeOf({ mqtt, traccar, http, broker, server }: Device): { source: string; name: string } {
  if (mqtt !== undefined) return { source: stringifyJson(["mqtt", broker ?? null]), name: mqtt };
  if (traccar !== undefined) return { source: stringifyJson(["traccar", server ?? null]), name: String(traccar) };
  return { source: stringifyJson(["http", addressOf(http)]), name: "http" };
}

function essenceOf({ mqtt, traccar, http, broker, server, id }: Device): JsonObject {
  const request = http === undefined ? undefined : addressOf(http);
  return defined({
    mqtt,
    traccar: traccar === undefined ? undefined : Number(traccar),
    http: request,
    broker,
    server,
    id,
  });
}

/** Requests that differ only in headers or pace ask the same endpoint. */
function addressOf(request: Data): JsonObject {
  const { baseUrl, path, urlParameters }: JsonObject = isObject(request) ? request : {};
  return defined({ baseUrl, path, urlParameters });
}

function defined(members: Record<string, Data>): JsonObject {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as JsonObject;
}

function matcher(filter: string): (name: string) => boolean {
  if (!hasWildcard(filter)) return (name) => name === filter;
  const tree = new TopicTree<true>();
  tree.set(filter, true);
  return (name) => tree.filtersMatching(name).length > 0;
}
