import {
  type Clock,
  type Data,
  describeType,
  isArray,
  isObject,
  type JsonObject,
  monotonicTime,
} from "@geosapl/engine";
import type { CatchUp, PayloadDetails, PositionListener, PositionSource } from "@geosapl/location";
import type { Broker } from "./brokers.ts";
import type { Message } from "./latest.ts";
import { SETTINGS_VARIABLES } from "./passwords.ts";
import { listBrokers, readConfiguration } from "./settings.ts";
import type { Listener, Qos } from "./subscriptions.ts";
import { checkFilter, hasWildcard, matcherOf } from "./topics.ts";
import type { MqttTransport } from "./transport.ts";

/** `{"mqtt": topic}` */
export function mqttSource(transport: MqttTransport): PositionSource {
  return {
    name: "mqtt",
    keys: ["broker", "qos"],
    variables: SETTINGS_VARIABLES,
    check({ mqtt, broker, qos }) {
      if (typeof mqtt !== "string") throw new Error(`mqtt must be a topic, got ${describeType(mqtt)}`);
      checkFilter(mqtt);
      if (qos !== undefined && qos !== 0 && qos !== 1 && qos !== 2) throw new Error("qos must be 0, 1 or 2");
      if (isArray(broker)) throw new Error("a device has one broker, not an array of them");
    },
    describe: ({ mqtt, broker }) => ({
      mqtt: mqtt!,
      ...(broker !== undefined && { broker: withoutCredentials(broker) }),
    }),
    route(device, context) {
      const topic = device.mqtt as string;
      const configuration = readConfiguration(context.variables);
      const broker = transport.brokers(context, device.broker, context.constant.broker)[0]!;
      const qos = (device.qos as Qos | undefined) ?? configuration.settings.defaultQos ?? 0;
      const isOneOfSeveral = broker.name !== undefined && listBrokers(configuration).length > 1;
      return {
        address: topic,
        matches: hasWildcard(topic) ? matcherOf(topic) : undefined,
        server: serverOf(broker),
        connection: JSON.stringify([broker.link, qos]),
        shownKeys: isOneOfSeveral && device.broker === undefined ? { broker: broker.name } : undefined,
        watch: (listener) => transport.subscribe(context, broker, [topic], qos, new Relay(listener, context.clock)),
      };
    },
  };
}

/** A new password or time-out for a configured broker keeps its devices' records. Any other must prove its own. */
function serverOf({ origin, name, link }: Broker): string {
  return JSON.stringify(origin === "configuration" ? [name, link.endpoint, link.credentials.username] : link);
}

function withoutCredentials(broker: Data): JsonObject[string] {
  if (!isObject(broker)) return broker ?? null;
  const { brokerAddress, brokerPort } = broker;
  const address = typeof brokerAddress === "string" ? brokerAddress.replace(/\?.*/s, "") : null;
  return { brokerAddress: address, ...(brokerPort !== undefined && { brokerPort }) };
}

class Relay implements Listener {
  constructor(
    private readonly listener: PositionListener,
    private readonly clock: Clock,
  ) {}

  up(latest: readonly Message[], catchUp?: CatchUp): void {
    if (catchUp) this.listener.setCatchUp(catchUp);
    for (const message of latest) this.#report(message, "stored");
  }

  retainedDone(): void {
    this.listener.up();
  }

  skipWait(): void {
    this.listener.report(undefined);
  }

  message(message: Message): void {
    this.#report(message, message.retained ? "stored" : "live");
  }

  lag(cause: Error | undefined): void {
    if (cause) this.listener.lagging(cause);
    else this.listener.caughtUp();
  }

  down(cause: Error): void {
    this.listener.down(cause);
  }

  #report({ topic, payload, sentAt, lateByMs, expiresAt }: Message, delivery: PayloadDetails["delivery"]): void {
    const expiresInMs = expiresAt === undefined ? undefined : expiresAt - monotonicTime(this.clock);
    this.listener.report(payload, { address: topic, delivery, sentAt, lateByMs, expiresInMs });
  }
}
