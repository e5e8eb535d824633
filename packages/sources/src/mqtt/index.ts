import { defineLibrary, type Library } from "@geosapl/engine";
import { checkSettings } from "./check-settings.ts";
import { matching } from "./matching.ts";
import { messages } from "./messages.ts";
import { SETTINGS_VARIABLES } from "./passwords.ts";

export const mqtt: Library = defineLibrary({
  name: "mqtt",
  description: "Messages from MQTT brokers, and matching of topics. [MQTT](../mqtt.md) has the settings.",
  attributes: [messages],
  functions: matching,
  variables: SETTINGS_VARIABLES,
  checkSettings,
});
