import { defineLibrary, type Library } from "@geosapl/engine";
import { matching } from "./matching.ts";
import { messagesAttribute } from "./messages.ts";
import { SETTINGS_VARIABLES } from "./passwords.ts";
import type { MqttTransport } from "./transport.ts";

export function mqttLibrary(transport: MqttTransport): Library {
  return defineLibrary({
    name: "mqtt",
    description: "Messages from MQTT brokers, and matching of topics. [MQTT](../mqtt.md) has the settings.",
    attributes: [messagesAttribute(transport)],
    functions: matching,
    variables: SETTINGS_VARIABLES,
  });
}
