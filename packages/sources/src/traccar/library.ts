import { defineLibrary, type Library } from "@geosapl/engine";
import { CONFIG_VARIABLE } from "@geosapl/location";
import { attributesOver } from "./attributes.ts";
import { conversions } from "./convert.ts";
import { TRACCAR_VARIABLES } from "./settings.ts";
import type { TraccarTransport } from "./transport.ts";

export function traccarLibrary(transport: TraccarTransport): Library {
  return defineLibrary({
    name: "traccar",
    description: "Positions, devices and geofences from Traccar servers. [Traccar](../traccar.md) has the settings.",
    attributes: attributesOver(transport),
    functions: conversions,
    variables: [...TRACCAR_VARIABLES, CONFIG_VARIABLE],
    returnsOwnedJson: true,
    hasPureFunctions: true,
  });
}
