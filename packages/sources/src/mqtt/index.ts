import type { Library } from "@geosapl/engine";
import { checkSettings } from "./check-settings.ts";
import { mqttLibrary } from "./library.ts";
import { networkMqtt } from "./pool.ts";

export const mqtt: Library = { ...mqttLibrary(networkMqtt), checkSettings };
