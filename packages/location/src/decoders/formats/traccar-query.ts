// Traccar's "OsmAnd" protocol: id=7&timestamp=1772352000&lat=48.1&lon=11.5
import { isError, type JsonObject } from "@geosapl/engine";
import type { Position } from "../../fix.ts";
import { type Decoder, type Message, MOST_IN_BATCH, readBatch } from "../decoder.ts";
import { isMocked, isSet } from "../flags.ts";
import { cutIdText } from "../ids.ts";
import { keysByRole } from "../keys.ts";
import { placeIn, readMembers, speedWithUnit } from "../members.ts";
import { INVALID, NEGATIVE_ACCURACY, notAFix } from "../rejections.ts";
import { numberOf } from "../values.ts";

const LONGEST_QUERY = 8192;
const QUERY = /^\s*(?:[^\s{["<]*[?&])?(?:lat|location)=/;
const TOO_LONG = notAFix(`it is a query of more than ${LONGEST_QUERY} characters`);

export const traccarQuery: Decoder = {
  name: "Traccar Client, as a query",
  recognisedBy: "Text with `lat=` or `location=`, also in a URL",
  id: "`id` or `deviceid`",
  notes:
    "One query a line. A negative accuracy is no fix. `speed` is left out, since apps that speak this protocol differ " +
    "in its unit. So it is in a query that was parsed into an object of texts with `id` and `batt`",
  readText(text, now) {
    if (!QUERY.test(text.slice(0, LONGEST_QUERY).replace(/(?<=\S) /g, "+"))) return undefined;
    const lines = text.trim().split(/[\r\n]+/, MOST_IN_BATCH + 1);
    return readBatch(lines, (line) => readQuery(line.trim(), now));
  },
  amend(position, from) {
    const isQuery = typeof from.lat === "string" && from.batt !== undefined && (from.id ?? from.deviceid) !== undefined;
    return isQuery ? withoutBareSpeed(position, from) : undefined;
  },
};

function readQuery(line: string, now: number): Message {
  if (line.length > LONGEST_QUERY) return { position: TOO_LONG };
  const pairs = [...new URLSearchParams(line.replace(/^[^=?]*\?/, ""))];
  const from: Record<string, string> = Object.fromEntries(pairs);
  const id = cutIdText(from.id ?? from.deviceid);
  if (from.valid !== undefined && !isSet(from.valid)) return { position: INVALID, id };
  if (numberOf(from.accuracy) < 0) return { position: NEGATIVE_ACCURACY, id };
  const [lat, lon] = from.location?.split(",").map((part) => part.trim()) ?? [];
  const position = readMembers(from.lat === undefined ? { lon, lat } : placeIn(from), from, now);
  return { position: isError(position) ? position : withoutBareSpeed(position, from), id, isMocked: isMocked(from) };
}

function withoutBareSpeed(position: Position, from: JsonObject): Position {
  return { ...position, speed: speedWithUnit(from, keysByRole(from)) ?? NaN };
}
