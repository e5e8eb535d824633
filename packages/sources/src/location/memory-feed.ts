import { type AttributeContext, type Data, isObject, type JsonObject, stringifyJson } from "@geosapl/engine";
import { TopicTree } from "../mqtt/topics.ts";
import { type Device, deviceParameter } from "./device.ts";
import type { Feed, FeedListener, Route } from "./feed.ts";

interface Line {
  readonly source: string;
  readonly name: string;
  readonly listener: FeedListener;
}

/** A feed for tests and replays. Each call has had its whole effect when it returns. */
export class MemoryFeed implements Feed {
  readonly variables = [];
  readonly #lines = new Set<Line>();
  /** The last payloads by source, name and id, which a late listener gets as a broker's retained messages. */
  readonly #last = new Map<string, { source: string; name: string; payload: Data }>();
  readonly #outages = new Map<string, Error>();

  /** How many connections are open. */
  get connections(): number {
    return this.#lines.size;
  }

  route(_context: AttributeContext, device: Device): Route {
    const { source, name } = placeOf(device);
    return {
      source,
      name,
      connect: (name, listener) => {
        const line = { source, name, listener };
        this.#lines.add(line);
        const outage = this.#outages.get(source);
        if (outage) listener.down(outage);
        else this.#raise(line);
        return () => void this.#lines.delete(line);
      },
    };
  }

  /** The device sends a payload. The device's `id`, if it has one, is written into it. */
  report(device: JsonObject, sent: Data): void {
    const { source, name } = placeOf(deviceParameter.read(device, false));
    const { id } = device;
    const payload = id !== undefined && isObject(sent) ? { ...sent, deviceId: id } : sent;
    const key = stringifyJson([source, name, id ?? null]);
    this.#last.delete(key);
    this.#last.set(key, { source, name, payload });
    if (this.#outages.has(source)) return;
    for (const line of this.#linesOf(source)) {
      if (matches(line.name, name)) line.listener.report(name, payload, "live");
    }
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

  #linesOf(source: string): Line[] {
    return [...this.#lines].filter((line) => line.source === source);
  }

  #raise({ source, name, listener }: Line): void {
    listener.up();
    const known = [...this.#last.values()].filter((last) => last.source === source && matches(name, last.name));
    for (const last of known) listener.report(last.name, last.payload, "stored");
    if (known.length === 0 && !/[+#]/.test(name)) listener.report(name, undefined, "stored");
  }
}

function placeOf({ mqtt, traccar, http, broker, server }: Device): { source: string; name: string } {
  if (mqtt !== undefined) return { source: stringifyJson(["mqtt", broker ?? null]), name: mqtt };
  if (traccar !== undefined) return { source: stringifyJson(["traccar", server ?? null]), name: String(traccar) };
  return { source: stringifyJson(["http", http ?? null]), name: "http" };
}

function matches(filter: string, name: string): boolean {
  if (filter === name) return true;
  const tree = new TopicTree<true>();
  tree.set(filter, true);
  return tree.filtersMatching(name).length > 0;
}
