// The transports of the real attributes, with scripted servers in place of the network.
import { CodedError, type Data, getKey, type JsonObject, stringifyJson, toText } from "@geosapl/engine";
import type { PositionListener, PositionRoute, PositionSource } from "@geosapl/location";
import type { HttpTransport } from "../http/plan.ts";
import type { Broker } from "../mqtt/brokers.ts";
import type { Message } from "../mqtt/latest.ts";
import { decodePayload } from "../mqtt/payload.ts";
import { listBrokers, readConfiguration } from "../mqtt/settings.ts";
import { matcherOf } from "../mqtt/topics.ts";
import { configuredBrokers, type MqttTransport } from "../mqtt/transport.ts";
import type { Listener } from "../net/poll.ts";
import { resolveServer, type Server } from "../traccar/servers.ts";
import { listServers, readSettings } from "../traccar/settings.ts";
import type { TraccarTransport } from "../traccar/transport.ts";
import { NO_NETWORK_CODE } from "./no-network.ts";
import type { ScriptedServer, ScriptListener, Sent } from "./server.ts";
import { mostBytesOf } from "./size.ts";

const NO_NETWORK = new CodedError(NO_NETWORK_CODE, "there is no network here");
const NO_REPORT = new CodedError(NO_NETWORK_CODE, "there is no network here, and nothing was reported in its place");
const AS_JSON = { contentType: "application/json" };
/** A name that never resolves, for a server that a folder with no settings for it is taken to have. */
const ASSUMED_HOST = "scripted.invalid";

export type ServerAt = (key: string) => ScriptedServer;

export const keyOfBroker = ({ name, link }: Broker): string => JSON.stringify(["mqtt", name, link.endpoint]);
export const keyOfTraccar = ({ name, link }: Server): string => JSON.stringify(["traccar", name, link.baseUrl]);
export const keyOfEndpoint = (url: URL): string => JSON.stringify(["http", url.href]);

export function keyOfOwn({ name, keys = [] }: PositionSource, device: JsonObject, { server }: PositionRoute): string {
  return stringifyJson([name, server ?? keys.map((key) => getKey(device, key) ?? null)]);
}

export function scriptedMqtt(serverAt: ServerAt): MqttTransport {
  return {
    brokers({ variables }, argument, constant) {
      // A scenario's own secrets would make its readers other callers than `follow`, which has none.
      const secrets = {};
      const { variable, settings } = readConfiguration(variables);
      if (listBrokers({ variable, settings }).length > 0)
        return configuredBrokers({ variables, secrets }, argument, constant);
      const names = [argument ?? settings.defaultBrokerConfigName ?? "default"]
        .flat()
        .filter((name) => typeof name === "string");
      const brokerConfig = names.map((name) => ({ name, brokerAddress: ASSUMED_HOST }));
      const assumed = { [variable]: { ...(settings as JsonObject), brokerConfig } };
      return configuredBrokers({ variables: assumed, secrets }, argument, constant);
    },
    subscribe(_host, broker, filters, _qos, listener) {
      const toMessage = ({ address, payload, sentAt }: Sent, retained: boolean): Message => {
        const { maxPayloadSize } = broker.link;
        const bytes = mostBytesOf(payload);
        const decoded =
          payload !== undefined && bytes > maxPayloadSize
            ? decodePayload(Buffer.from(stringifyJson(payload)), AS_JSON, maxPayloadSize)
            : payload;
        return { topic: address, payload: decoded === undefined ? "" : decoded, retained, bytes, sentAt };
      };
      const matchers = filters.map(matcherOf);
      return serverAt(keyOfBroker(broker)).connect((topic) => matchers.some((matches) => matches(topic)), {
        up(stored) {
          listener.up(stored.map((sent) => toMessage(sent, true)));
          listener.retainedDone?.();
          listener.skipWait?.();
        },
        message: (sent) => listener.message(toMessage(sent, false)),
        down: (cause) => listener.down(cause),
      });
    },
  };
}

/** For a server that is asked. `none` answers where the script has given it nothing. */
function answering(listener: Listener<Data>, none: () => void): ScriptListener {
  const message = ({ payload, sentAt }: Sent): void => listener.value(payload, sentAt);
  return {
    up: (stored) => (stored.length > 0 ? stored.forEach(message) : none()),
    message,
    down: (cause) => listener.down(cause),
  };
}

export function scriptedTraccar(serverAt: ServerAt): TraccarTransport {
  const refuse = (listener: Pick<Listener<never>, "down">): (() => void) => {
    listener.down(NO_NETWORK);
    return () => undefined;
  };
  const records = { follow: (_id: number, _intervalMs: number, listener: Listener<JsonObject>) => refuse(listener) };
  return {
    server({ variables }, argument, constant) {
      const settings = readSettings(variables);
      const name = typeof argument === "string" ? argument : (settings.defaultServerName ?? "default");
      const assumed = {
        TRACCAR_CONFIG: { ...(settings as JsonObject), servers: [{ name, baseUrl: `http://${ASSUMED_HOST}` }] },
      };
      const secrets = { traccar: { token: "none" } };
      return resolveServer(
        { variables: listServers(settings).length > 0 ? variables : assumed, secrets },
        argument,
        constant,
      );
    },
    followPosition: (_host, server, id, listener) =>
      serverAt(keyOfTraccar(server)).connect(
        (address) => address === String(id),
        answering(listener, () => listener.value(undefined)),
      ),
    use: (_host, _link, follow) =>
      follow({ polls: { follow: (_path, reader) => refuse(reader) }, devices: records, geofences: records }),
  };
}

/** `none` answers for an endpoint that the script has given nothing. */
export function scriptedHttp(serverAt: ServerAt, none: "error" | "undefined"): HttpTransport {
  return (_context, { method, url, maxBytes }, listener) => {
    if (method !== "GET") {
      listener.down(NO_NETWORK);
      return () => undefined;
    }
    const answerNothing = (): void => (none === "error" ? listener.down(NO_REPORT) : listener.value(undefined));
    const limited: Listener<Data> = {
      down: (cause) => listener.down(cause),
      value(payload, sentAt) {
        if (mostBytesOf(payload) > maxBytes && Buffer.byteLength(toText(payload)) > maxBytes) {
          listener.down(new Error(`the answer is over the limit of ${maxBytes} bytes`));
        } else listener.value(payload, sentAt);
      },
    };
    return serverAt(keyOfEndpoint(url)).connect(() => true, answering(limited, answerNothing));
  };
}

/** A user's source, with its own way to name devices, and a script in place of its `watch`. */
export function scriptedSource(source: PositionSource, serverAt: ServerAt): PositionSource {
  const relayTo = (listener: PositionListener): ScriptListener => ({
    up(stored) {
      for (const { address, payload, sentAt } of stored)
        listener.report(payload, { address, sentAt, delivery: "stored" });
      listener.report(undefined);
      listener.up();
    },
    message: ({ address, payload, sentAt }) => listener.report(payload, { address, sentAt }),
    down: (cause) => listener.down(cause),
  });
  return {
    ...source,
    route(device, context) {
      const route = source.route(device, context);
      const hears = route.matches ?? ((address: string) => address === route.address);
      const server = serverAt(keyOfOwn(source, device, route));
      return { ...route, watch: (listener) => server.connect(hears, relayTo(listener)) };
    },
  };
}
