import { type AttributeDefinition, type Cancel, type Data, defineAttribute, describeType } from "@geosapl/engine";
import { CodedError, isObject, type JsonObject, messageOf, param, type Parameter } from "@geosapl/engine";
import type { WatchContext } from "@geosapl/engine";
import type { Listener } from "../net/poll.ts";
import { geometryOf, pointsInTurn } from "./convert.ts";
import { readId } from "./id.ts";
import { isList } from "./schema.ts";
import type { Polled, TraccarTransport } from "./transport.ts";

const serverParameter = param.optional<Data>({
  name: "server",
  description: "The name of a configured server, or an object with a server's settings.",
  type: "text or object",
  read(value) {
    if (typeof value === "string" || isObject(value)) return value;
    throw new Error(`expected a server's name or settings, got ${describeType(value)}`);
  },
});

function idParameter(name: string): Parameter<number> {
  return { name, description: "Traccar's own id, a positive whole number.", type: "number or text", read: readId };
}

/** Emits what `convert` makes of each new value, or the error that it throws. */
function emitter<T extends Data>(context: WatchContext, convert: (value: T) => Data): Listener<T> {
  let last: { readonly value: T; readonly result: Data | Error } | undefined;
  return {
    down: context.emit,
    value(value) {
      if (last && last.value === value) {
        if (last.result instanceof Error) context.emit(last.result);
        else context.emitOwned(last.result);
        return;
      }
      try {
        const result = convert(value);
        last = { value, result };
        context.emitOwned(result);
      } catch (cause) {
        last = { value, result: cause instanceof Error ? cause : new Error(messageOf(cause)) };
        context.emit(last.result);
      }
    },
  };
}

/** Polls for `repetitions` answers. The engine then starts the attribute again after its `pollIntervalMs`. */
function poll<T extends Data>(
  transport: TraccarTransport,
  context: WatchContext,
  [server, constantServer]: readonly Data[],
  convert: (value: T) => Data,
  follow: (connection: Polled, intervalMs: number, listener: Listener<T>) => Cancel,
): Cancel {
  const { link, intervalMs, repetitions } = transport.server(context, server, constantServer);
  const emit = emitter(context, convert);
  let answers = 0;
  const listener: Listener<T> = {
    down: (cause) => emit.down(cause),
    value(value) {
      emit.value(value);
      if (++answers === repetitions) context.end();
    },
  };
  return transport.use(context, link, (connection) => follow(connection, intervalMs, listener));
}

function environment(
  transport: TraccarTransport,
  name: string,
  description: string,
  accepts: (value: Data) => boolean,
): AttributeDefinition {
  const check = (value: Data): Data => {
    if (!accepts(value)) throw new Error(`the answer to /api/${name} is not in Traccar's schema`);
    return value;
  };
  return defineAttribute({
    name,
    description,
    parameters: [serverParameter],
    watch: (context, server) =>
      poll(transport, context, [server, context.constants[0]], check, ({ polls }, intervalMs, listener) =>
        polls.follow(`/api/${name}`, { ...listener, intervalMs: () => intervalMs }),
      ),
  });
}

function record(
  transport: TraccarTransport,
  name: string,
  description: string,
  kind: "devices" | "geofences",
  convert: (record: JsonObject) => Data = (same) => same,
): AttributeDefinition {
  return defineAttribute({
    name,
    description,
    entity: idParameter(kind === "devices" ? "deviceId" : "geofenceId"),
    parameters: [serverParameter],
    watch: (context, id, server) =>
      poll(transport, context, [server, context.constants[1]], convert, (connection, intervalMs, listener) =>
        connection[kind].follow(id, intervalMs, listener),
      ),
  });
}

function position(
  transport: TraccarTransport,
  name: string,
  description: string,
  converterFor: (variables: JsonObject) => (position: JsonObject) => Data,
): AttributeDefinition {
  return defineAttribute({
    name,
    description,
    entity: idParameter("deviceId"),
    parameters: [serverParameter],
    watch(context, id, server) {
      const convert = converterFor(context.variables);
      const listener = emitter(context, (latest: Data) => {
        if (!isObject(latest)) throw new CodedError("NO_VALUE", "the device has never reported a position");
        return convert(latest);
      });
      return transport.followPosition(context, transport.server(context, server, context.constants[1]), id, listener);
    },
  });
}

export const attributesOver = (transport: TraccarTransport): AttributeDefinition[] => [
  environment(transport, "server", "The server's settings and version.", isObject),
  environment(transport, "devices", "The devices that are linked to the user.", isList),
  environment(transport, "geofences", "The geofences that are linked to the user.", isList),
  record(transport, "device", "A device in Traccar's schema.", "devices"),
  position(
    transport,
    "traccarPosition",
    "A device's latest position in Traccar's schema, however old.",
    () => (same) => same,
  ),
  position(
    transport,
    "position",
    "A device's latest position as a GeoJSON Point, however old, and valid or not. A mocked one is an error.",
    pointsInTurn,
  ),
  record(transport, "traccarGeofence", "A geofence in Traccar's schema.", "geofences"),
  record(
    transport,
    "geofenceGeometry",
    "A geofence's area as a Polygon or MultiPolygon, with `floor` and `ceiling` if set.",
    "geofences",
    geometryOf,
  ),
];
