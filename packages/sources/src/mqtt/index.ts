import { defineLibrary, type Library } from "@geosapl/engine";
import { checkSettings } from "./check-settings.ts";
import { messages } from "./messages.ts";
import { SETTINGS_VARIABLES } from "./passwords.ts";

export const mqtt: Library = defineLibrary({
  name: "mqtt",
  description: "Messages from MQTT brokers.",
  attributes: [messages],
  variables: SETTINGS_VARIABLES,
  checkSettings,
});
