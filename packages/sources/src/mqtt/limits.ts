// What a broker will take. It answers a request beyond its limits by hanging up, on all who share the connection.
import type { IConnackPacket } from "mqtt";
import type { LimitSettings } from "./settings.ts";
import type { Qos } from "./subscriptions.ts";
import { hasWildcard } from "./topics.ts";

/** AWS IoT takes no more. */
const USUAL_FILTERS_PER_PACKET = 8;
/** The type, the longest length, the packet id and the length of the properties. */
const PACKET_BYTES = 8;
/** Its length and its options. */
const FILTER_BYTES = 3;

/** The limits of one session: those that the broker has announced, and those that the settings state. */
export class BrokerLimits {
  readonly maxQos: Qos;
  readonly #maxPacketSize: number;
  readonly #takesWildcards: boolean;
  /** Kept only if their number is limited. */
  readonly #subscribed = new Set<string>();

  constructor(
    private readonly settings: LimitSettings,
    announced: IConnackPacket["properties"],
  ) {
    this.maxQos = Math.min(settings.maxQos ?? 2, announced?.maximumQoS ?? 2) as Qos;
    this.#maxPacketSize = Math.min(settings.maxPacketSize ?? Infinity, announced?.maximumPacketSize ?? Infinity);
    this.#takesWildcards = announced?.wildcardSubscriptionAvailable ?? true;
  }

  /** Gives why the broker would not take the filter, or else counts it as subscribed. */
  admit(filter: string): string | undefined {
    const { maxTopicBytes = Infinity, maxTopicLevels = Infinity, maxSubscriptions } = this.settings;
    const bytes = Buffer.byteLength(filter);
    if (PACKET_BYTES + FILTER_BYTES + bytes > this.#maxPacketSize) {
      return `it does not fit in the broker's largest packet (${this.#maxPacketSize} bytes)`;
    }
    if (bytes > maxTopicBytes) return `it is longer than maxTopicBytes (${maxTopicBytes})`;
    if (filter.split("/").length > maxTopicLevels) return `it has more levels than maxTopicLevels (${maxTopicLevels})`;
    if (!this.#takesWildcards && hasWildcard(filter)) return "the broker takes no wildcards";
    if (maxSubscriptions === undefined || this.#subscribed.has(filter)) return undefined;
    if (this.#subscribed.size >= maxSubscriptions) return `the connection has maxSubscriptions (${maxSubscriptions})`;
    this.#subscribed.add(filter);
    return undefined;
  }

  release(filter: string): void {
    this.#subscribed.delete(filter);
  }

  /** Divides the filters among packets. One that fits in none is left out, since it was never subscribed to. */
  packetsOf<T>(filters: readonly T[], textOf: (filter: T) => string): T[][] {
    const { maxFiltersPerPacket = USUAL_FILTERS_PER_PACKET } = this.settings;
    const packets: T[][] = [];
    let room = 0;
    for (const filter of filters) {
      const bytes = FILTER_BYTES + Buffer.byteLength(textOf(filter));
      if (PACKET_BYTES + bytes > this.#maxPacketSize) continue;
      if (bytes > room || packets.at(-1)!.length === maxFiltersPerPacket) {
        packets.push([]);
        room = this.#maxPacketSize - PACKET_BYTES;
      }
      packets.at(-1)!.push(filter);
      room -= bytes;
    }
    return packets;
  }
}
