import { isError, isObject, type JsonObject } from "@geosapl/engine";
import type { Decoder, Reading } from "../decoder.ts";
import { wrappedIn } from "../flags.ts";
import { readMembers } from "../members.ts";
import { notAFix, NULL_ISLAND } from "../rejections.ts";
import { numberOf } from "../values.ts";

const OTHER_PACKET = notAFix("it is a packet of Meshtastic, but no position of its node");
const STEPS_A_DEGREE = 1e7;
const METRES_A_DEGREE = 111_700;

export const meshtastic: Decoder = {
  name: "Meshtastic, the JSON topic",
  recognisedBy: "A numeric `from`, with `type` and `payload`",
  id: "`from`, in decimal",
  notes:
    "As of `payload.timestamp`, `payload.time` or `timestamp`. `precision_bits` below 32 give the accuracy. A " +
    "waypoint is no fix. Speed and heading are left out, since firmware and protocol differ in their units. A " +
    "node's fixed position cannot be told from a measured one",
  readEnvelope(packet, now) {
    const { from, type, payload } = packet;
    if (typeof from !== "number" || typeof type !== "string" || !isObject(payload) || wrappedIn(packet))
      return undefined;
    // Some firmware gives a waypoint the type "position" too.
    const isPosition = type === "position" && (payload.name ?? payload.expire ?? payload.locked_to) === undefined;
    return [{ position: isPosition ? readPosition(payload, packet, now) : OTHER_PACKET, id: String(from) }];
  },
};

function readPosition(payload: JsonObject, packet: JsonObject, now: number): Reading {
  const [x, y] = [numberOf(payload.longitude_i), numberOf(payload.latitude_i)];
  // A node blurs its place by keeping the first bits, and sends the middle of that cell.
  const bits = numberOf(payload.precision_bits);
  const halfCell = bits > 0 && bits < 32 ? 2 ** (31 - bits) : NaN;
  if (x === halfCell && y === halfCell) return NULL_ISLAND;
  // A node that has no clock writes 0.
  const time = [payload.timestamp, payload.time, packet.timestamp].find((stated) => stated) ?? null;
  const place = { lon: x / STEPS_A_DEGREE, lat: y / STEPS_A_DEGREE, altitude: payload.altitude };
  const position = readMembers(place, { time }, now);
  if (isError(position)) return position;
  const toCorner = Math.hypot(1, Math.cos((position.lat * Math.PI) / 180));
  return { ...position, accuracy: Math.ceil((halfCell / STEPS_A_DEGREE) * METRES_A_DEGREE * toCorner) };
}
