import { defineLibrary, type Library } from "@geosapl/engine";
import { attributes } from "./attributes.ts";
import { checkSettings } from "./check-settings.ts";
import { conversions } from "./convert.ts";
import { TRACCAR_VARIABLES } from "./settings.ts";

export const traccar: Library = defineLibrary({
  name: "traccar",
  description: "Positions, devices and geofences from Traccar servers. [Traccar](../traccar.md) has the settings.",
  attributes,
  functions: conversions,
  variables: TRACCAR_VARIABLES,
  checkSettings,
  returnsOwnedJson: true,
});
