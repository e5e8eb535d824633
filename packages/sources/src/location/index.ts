import type { JsonObject, Library, SettingProblem } from "@geosapl/engine";
import { checkSettings as checkHttp } from "../http/configuration.ts";
import { checkSettings as checkMqtt } from "../mqtt/check-settings.ts";
import { checkSettings as checkTraccar } from "../traccar/check-settings.ts";
import { createLocationLibrary } from "./library.ts";
import { networkFeed } from "./network-feed.ts";

const library = createLocationLibrary(networkFeed);

// A policy may reach a source through this library alone.
function checkSettings(variables: JsonObject, secrets: JsonObject): SettingProblem[] {
  return [library.checkSettings, checkMqtt, checkTraccar, checkHttp].flatMap(
    (check) => check?.(variables, secrets) ?? [],
  );
}

export const location: Library = { ...library, checkSettings };
