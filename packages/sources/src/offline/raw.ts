import { type AttributeDefinition, type Cancel, type Data, isArray, isObject } from "@geosapl/engine";
import { type Json, type JsonObject, messageOf, type WatchContext } from "@geosapl/engine";
import type { Device } from "../location/device.ts";
import type { MemoryFeed } from "../location/memory-feed.ts";
import { readConfiguration } from "../mqtt/settings.ts";
import { hasWildcard } from "../mqtt/topics.ts";
import { pointOf } from "../traccar/convert.ts";

const NO_NETWORK = new Error("there is no network here");
const NO_REPORT = new Error("there is no network here, and nothing was reported in its place");

/** How an attribute that hands payloads on as they are is fed. Its inputs were checked by the real parameters. */
interface Wiring {
  readonly devices: (inputs: readonly unknown[], context: WatchContext) => Device[];
  readonly convert?: (payload: Data) => Data;
}

const traccarDevice: Wiring["devices"] = ([id, server]) => [{ traccar: id as number, server: server as Json }];

const endpoint: Wiring["devices"] = ([first, settings]) => [
  { http: typeof first === "string" ? { ...(settings as JsonObject), baseUrl: first } : (first as JsonObject) },
];

const WIRINGS = new Map<string, Wiring>([
  ["mqtt.messages", { devices: topics }],
  ["traccar.traccarPosition", { devices: traccarDevice }],
  ["traccar.position", { devices: traccarDevice, convert: (payload) => pointOf(isObject(payload) ? payload : {}) }],
  ["http.get", { devices: endpoint }],
  ["http.websocket", { devices: endpoint }],
]);

/** An attribute of `mqtt`, `traccar` or `http` that listens to the feed, or is an error if no device could answer it. */
export function rawAttribute(library: string, real: AttributeDefinition, feed: MemoryFeed): AttributeDefinition {
  const { name, entity, parameters } = real;
  const wiring = WIRINGS.get(`${library}.${name}`);
  return {
    name,
    entity,
    parameters,
    watch: (context, ...inputs) => (wiring ? listen(feed, context, wiring, inputs) : context.emit(NO_NETWORK)),
  };
}

function listen(feed: MemoryFeed, context: WatchContext, wiring: Wiring, inputs: readonly unknown[]): Cancel {
  const { devices, convert = (payload: Data): Data => payload } = wiring;
  // What is stored is given during `connect`. Only the last of it is the value.
  let first: Data | Error = NO_REPORT;
  let emit = (value: Data | Error): void => void (first = value);
  const cancels = devices(inputs, context).map((device) => {
    feed.noteReading(device, true);
    const route = feed.route(context, device);
    let isDown = false;
    return route.connect(route.name, {
      up() {
        if (isDown) emit(NO_REPORT);
        isDown = false;
      },
      down(cause) {
        isDown = true;
        emit(cause);
      },
      report(_name, payload) {
        if (payload !== undefined) emit(payload instanceof Error ? payload : attempt(convert, payload));
      },
    });
  });
  emit = context.emit;
  emit(first);
  return () => cancels.forEach((cancel) => cancel());
}

function attempt(convert: (payload: Data) => Data, payload: Data): Data | Error {
  try {
    return convert(payload);
  } catch (cause) {
    return new Error(messageOf(cause));
  }
}

function topics([filters, , brokers]: readonly unknown[], { constants: [written], variables }: WatchContext): Device[] {
  const constants = isArray(written) ? written : [written];
  return (filters as string[]).flatMap((mqtt) => {
    // As on a broker, where the subject "+" would borrow the messages of every other subject.
    if (
      hasWildcard(mqtt) &&
      !constants.includes(mqtt) &&
      !readConfiguration(variables).settings.allowComputedWildcards
    ) {
      throw new Error("a computed topic must not hold the wildcards + or #, unless allowComputedWildcards is true");
    }
    const named = brokers as Json;
    return (isArray(named) ? named : [named]).map((broker) => ({ mqtt, broker }));
  });
}
