import type { Decoder } from "../decoder.ts";
import { keysByRole } from "../keys.ts";
import { measuredAltitude, speedWithUnit } from "../members.ts";
import { notAFix } from "../rejections.ts";

const ZONE = notAFix("it is a zone of Home Assistant, and no device");

export const homeAssistant: Decoder = {
  name: "Home Assistant",
  recognisedBy: "`entity_id` or `gps_accuracy`",
  id: "`entity_id`",
  notes:
    "As of `last_seen` if that is older than `last_updated`. `vertical_accuracy` counts as OwnTracks's `vac` does. " +
    "Integrations differ in the unit of `speed`, so a state's is read only beside `vertical_accuracy`, as the " +
    "companion app sends it. A zone is no fix",
  disowns: ({ entity_id }) => (typeof entity_id === "string" && entity_id.startsWith("zone.") ? ZONE : undefined),
  amend(position, from) {
    if (from.entity_id === undefined && from.gps_accuracy === undefined) return undefined;
    const isOfAnyIntegration =
      from.entity_id !== undefined && from.attributes !== undefined && from.vertical_accuracy === undefined;
    const own = {
      ...position,
      altitude: measuredAltitude(position.altitude, from.vertical_accuracy),
      speed: isOfAnyIntegration ? (speedWithUnit(from, keysByRole(from)) ?? NaN) : position.speed,
    };
    const isDatedByState = (from.tst ?? from.time ?? from.timestamp ?? from.ts ?? null) === null && from.last_updated;
    return isDatedByState ? { ...own, relay: "home-assistant" } : own;
  },
};
