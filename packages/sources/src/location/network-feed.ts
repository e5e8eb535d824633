import { type AttributeContext, type Cancel, type Data, getKey, isArray, isObject } from "@geosapl/engine";
import { type JsonObject, messageOf, stringifyJson } from "@geosapl/engine";
import { VARIABLE as HTTP_VARIABLE } from "../http/configuration.ts";
import { resolveBrokers } from "../mqtt/brokers.ts";
import { SETTINGS_VARIABLES } from "../mqtt/passwords.ts";
import { readConfiguration } from "../mqtt/settings.ts";
import type { Message } from "../mqtt/latest.ts";
import type { Listener } from "../mqtt/subscriptions.ts";
import { TRACCAR_VARIABLES } from "../traccar/settings.ts";
import type { Device } from "./device.ts";
import type { Feed, FeedListener, Route } from "./feed.ts";

const withMqtt = onceLoaded(() => import("../mqtt/pool.ts"));
const withTraccar = onceLoaded(() => import("../traccar/feed.ts"));
const withHttp = onceLoaded(() => import("../http/feed.ts"));

/** MQTT, Traccar and HTTP. Each loads its client library when it first connects. */
export const networkFeed: Feed = {
  variables: [...SETTINGS_VARIABLES, ...TRACCAR_VARIABLES, HTTP_VARIABLE],
  route(context, device, constant) {
    const fixed: Device = isObject(constant) ? constant : {};
    if (device.mqtt !== undefined) return mqttRoute(context, device, device.mqtt, fixed.broker);
    if (device.traccar !== undefined) {
      const { server } = device;
      const what = ["traccar", server, isObject(server) ? fixed.server : undefined];
      return polledRoute(context, what, TRACCAR_VARIABLES, String(device.traccar), (own, id, listener) =>
        withTraccar(listener, ({ followTraccar }) => followTraccar(own, id, server, fixed.server, listener)),
      );
    }
    return polledRoute(context, ["http", device.http, fixed.http], [HTTP_VARIABLE], "http", (own, _, listener) =>
      withHttp(listener, ({ followHttp }) => followHttp(own, device.http as JsonObject, fixed.http, listener)),
    );
  },
};

function mqttRoute(context: AttributeContext, device: Device, name: string, constantBroker: Data): Route {
  if (isArray(device.broker)) throw new Error("a device has one broker, not an array of them");
  const configuration = readConfiguration(context.variables);
  const broker = resolveBrokers(configuration, context.secrets, device.broker, constantBroker)[0]!;
  const qos = device.qos ?? configuration.settings.defaultQos ?? 0;
  const { service } = context;
  const connect: Route["connect"] = (filter, listener) =>
    withMqtt(listener, ({ MqttPool }) => service(MqttPool).subscribe(broker, [filter], qos, new MqttRelay(listener)));
  return { source: JSON.stringify(["mqtt", broker.link, qos]), name, connect };
}

/** Starts something that needs a module, at once if it has been loaded. */
function onceLoaded<M>(
  load: () => Promise<M>,
): (listener: Pick<FeedListener, "down">, start: (module: M) => Cancel) => Cancel {
  let module: M | undefined;
  return (listener, start) => {
    if (module) return start(module);
    let isWanted = true;
    let cancel: Cancel | undefined;
    load()
      .then((loaded) => {
        module = loaded;
        if (isWanted) cancel = start(loaded);
      })
      .catch((cause: unknown) => listener.down(new Error(messageOf(cause))));
    return () => {
      isWanted = false;
      cancel?.();
    };
  };
}

class MqttRelay implements Listener {
  constructor(private readonly listener: FeedListener) {}

  up(latest: readonly Message[]): void {
    this.listener.up();
    for (const { topic, payload } of latest) this.listener.report(topic, payload, "stored");
  }

  message({ topic, payload, retained }: Message): void {
    this.listener.report(topic, payload, retained ? "stored" : "live");
  }

  down(cause: Error): void {
    this.listener.down(cause);
  }
}

interface Answers {
  value(payload: Data): void;
  down(cause: Error): void;
}

function polledRoute(
  context: AttributeContext,
  what: readonly Data[],
  variableNames: readonly string[],
  name: string,
  follow: (context: AttributeContext, name: string, listener: Answers) => Cancel,
): Route {
  const { clock, logger, service, batch, variables, secrets, subscriptionSecrets, options, constants } = context;
  const lasting = { clock, logger, service, batch, variables, secrets, subscriptionSecrets, options, constants };
  const settings = variableNames.map((variable) => getKey(variables, variable));
  // Whoever has other credentials may be refused, and so must not read this record.
  const identity = [...what, ...settings, secrets, subscriptionSecrets, options.pollIntervalMs];
  return {
    source: stringifyJson(identity.map((part) => part ?? null)),
    name,
    connect(name, listener) {
      const abort = new AbortController();
      const value = (payload: Data): void => {
        listener.up();
        listener.report(name, payload, "polled");
      };
      const cancel = follow({ ...lasting, signal: abort.signal }, name, {
        value,
        down: (cause) => listener.down(cause),
      });
      return () => {
        cancel();
        abort.abort();
      };
    },
  };
}
