import { isError, isObject } from "@geosapl/engine";
import type { Decoder } from "../decoder.ts";
import { readMembers } from "../members.ts";
import { NO_SATELLITES, notAFix } from "../rejections.ts";
import { KILOMETRE_AN_HOUR, numberOf, unsigned } from "../values.ts";

const NO_PAIR = notAFix('its latlng is not "latitude,longitude"');

export const teltonika: Decoder = {
  name: "Teltonika, Codec JSON",
  recognisedBy: "`state.reported.latlng`",
  notes: "km/h become m/s. With 0 satellites it repeats an old place, which is no fix. Only the topic names the device",
  readEnvelope({ state }, now) {
    const record = isObject(state) ? state.reported : undefined;
    if (!isObject(record) || typeof record.latlng !== "string") return undefined;
    if (numberOf(record.sat) === 0) return [{ position: NO_SATELLITES }];
    const [lat, lon, more] = record.latlng.split(",", 3).map((part) => part.trim());
    if (lon === undefined || more !== undefined) return [{ position: NO_PAIR }];
    const position = readMembers({ lon, lat }, record, now);
    if (isError(position)) return [{ position }];
    return [
      { position: { ...position, speed: unsigned(record.sp) * KILOMETRE_AN_HOUR, heading: unsigned(record.ang) } },
    ];
  },
};
