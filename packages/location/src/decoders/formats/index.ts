import type { Decoder } from "../decoder.ts";
import { chirpStack } from "./chirpstack.ts";
import { flespiTelemetry } from "./flespi-telemetry.ts";
import { flespi } from "./flespi.ts";
import { geoJson } from "./geojson.ts";
import { gpsd } from "./gpsd.ts";
import { homeAssistant } from "./home-assistant.ts";
import { meshtastic } from "./meshtastic.ts";
import { nmea } from "./nmea.ts";
import { overland } from "./overland.ts";
import { ownTracks } from "./owntracks.ts";
import { teltonika } from "./teltonika.ts";
import { thingsStack } from "./things-stack.ts";
import { traccarClient } from "./traccar-client.ts";
import { traccarQuery } from "./traccar-query.ts";
import { traccar } from "./traccar.ts";

/** The first that knows a payload reads it. After a change here, run `npm run docs`. */
export const DECODERS: readonly Decoder[] = [
  traccar,
  gpsd,
  homeAssistant,
  ownTracks,
  overland,
  traccarClient,
  traccarQuery,
  thingsStack,
  chirpStack,
  teltonika,
  flespi,
  flespiTelemetry,
  meshtastic,
  nmea,
  geoJson,
];
