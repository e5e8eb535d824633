import type { Cancel, Host, Service } from "@geosapl/engine";
import type { Broker } from "./brokers.ts";
import { Connection } from "./connection.ts";
import type { Listener, Qos } from "./subscriptions.ts";
import { checkFilter } from "./topics.ts";
import { configuredBrokers, type MqttTransport } from "./transport.ts";

/** With this many open, a broker that a subscription describes gets no new connection. */
const MAX_CONNECTIONS = 256;

export const networkMqtt: MqttTransport = {
  brokers: configuredBrokers,
  subscribe: (host, broker, filters, qos, listener) => host.service(MqttPool).subscribe(broker, filters, qos, listener),
};

/** The MQTT connections of one PDP: one for each broker, open while anyone listens. */
export class MqttPool implements Service {
  readonly #connections = new Map<string, Connection>();
  readonly #closing = new Set<Promise<void>>();

  constructor(private readonly host: Host) {}

  /** Listens to one or more filters until cancelled. Throws if one is malformed. */
  subscribe(broker: Broker, filters: readonly string[], qos: Qos, listener: Listener): Cancel {
    if (filters.length === 0) throw new Error("expected at least one topic");
    filters.forEach(checkFilter);
    const connection = this.#connectionTo(broker);
    const watcher = connection.subscribe(filters, qos, listener);
    return () => {
      connection.unsubscribe(watcher);
      if (connection.unused) this.#close(connection);
    };
  }

  async close(): Promise<void> {
    for (const connection of this.#connections.values()) this.#close(connection);
    await Promise.all(this.#closing);
  }

  #connectionTo({ link, origin, warning }: Broker): Connection {
    const key = JSON.stringify(link);
    let connection = this.#connections.get(key);
    if (connection) return connection;

    if (origin === "subscription" && this.#connections.size >= MAX_CONNECTIONS) {
      throw new Error(`${MAX_CONNECTIONS} MQTT connections are open: no more are made to computed brokers`);
    }
    // The configuration's brokers were warned of at load.
    if (warning && origin !== "configuration") this.host.logger.warn(warning);
    connection = new Connection(link, this.host);
    this.#connections.set(key, connection);
    return connection;
  }

  #close(connection: Connection): void {
    for (const [key, open] of this.#connections) {
      if (open !== connection) continue;
      this.#connections.delete(key);
      const closing: Promise<void> = connection.close().then(() => void this.#closing.delete(closing));
      this.#closing.add(closing);
    }
  }
}
