import type { JsonObject } from "@geosapl/engine";
import type { Decoder } from "../decoder.ts";
import { keysByRole } from "../keys.ts";
import { speedWithUnit } from "../members.ts";
import { unsigned } from "../values.ts";

const PARAMETER = /^(?:latitude|longitude|altitude|direction|speed|satellites|[hpv]dop|valid|accuracy|timestamp)$/;

export const flespiTelemetry: Decoder = {
  name: "flespi, `telemetry/position`",
  recognisedBy: "`latitude` with `direction`, `satellites` or `hdop`, as flespi combines them",
  notes:
    "`speed` is left out: flespi means km/h, but others write these keys too. [`fields`](#other-payloads) can read it",
  amend(position, from) {
    if (!isTelemetry(from)) return undefined;
    const speed = speedWithUnit(from, keysByRole(from)) ?? NaN;
    return {
      ...position,
      speed,
      heading: Number.isNaN(position.heading) ? unsigned(from.direction) : position.heading,
    };
  },
};

function isTelemetry(from: JsonObject): boolean {
  if (from.latitude === undefined) return false;
  const { direction, satellites, hdop, valid } = from;
  if (direction !== undefined && (satellites ?? hdop ?? valid) !== undefined) return true;
  return (direction ?? satellites ?? hdop) !== undefined && Object.keys(from).every((key) => PARAMETER.test(key));
}
