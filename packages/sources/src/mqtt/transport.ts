import type { AttributeContext, Cancel, Data, Host } from "@geosapl/engine";
import { type Broker, resolveBrokers } from "./brokers.ts";
import { readConfiguration } from "./settings.ts";
import type { Listener, Qos } from "./subscriptions.ts";

export type SettingsContext = Pick<AttributeContext, "variables" | "secrets">;

/** What lies between the MQTT attributes and a broker: the network, or a test's script. */
export interface MqttTransport {
  /** The brokers that an argument means. `constant` is its part that no subscription can influence. */
  readonly brokers: (context: SettingsContext, argument: Data, constant: Data) => Broker[];
  /** Listens to one or more filters until cancelled. */
  readonly subscribe: (host: Host, broker: Broker, filters: readonly string[], qos: Qos, listener: Listener) => Cancel;
}

export const configuredBrokers: MqttTransport["brokers"] = ({ variables, secrets }, argument, constant) =>
  resolveBrokers(readConfiguration(variables), secrets, argument, constant);
