// NMEA 0183. The fields are numbered from the address, which is 0:
//   RMC: time, status, latitude, N/S, longitude, E/W, knots, course, date, variation, E/W, mode
//   GGA: time, latitude, N/S, longitude, E/W, quality, satellites, HDOP, altitude, unit, …
import { isError } from "@geosapl/engine";
import { BATCH_TOO_LONG, type Decoder, type Message, MOST_IN_BATCH } from "../decoder.ts";
import { BAD_TIME, coordinatesFault, INVALID, notAFix } from "../rejections.ts";
import { MOST_AHEAD_MS } from "../times.ts";
import { KNOT, numberOf, unsigned } from "../values.ts";

const ANY_SENTENCE = /(?:^|[\r\n\\])[ \t]*\$[A-Z][A-Z\d]{3,5},/;
/** An address that starts with P is a maker's own, as Garmin's PGRMC is. */
const SENTENCE = /\$([A-OQ-Z][A-Z\d](?:RMC|GGA),[^$*\r\n]{0,200})(?:\*([\dA-Fa-f]{2}))?/g;
const DAY_MS = 86_400_000;

const NO_POSITION = notAFix("it is NMEA with no RMC or GGA sentence");
const BAD_CHECKSUM = notAFix("the checksum of an NMEA sentence is missing or wrong");
const BAD_PLACE = notAFix("the coordinates of an NMEA sentence cannot be read");

export const nmea: Decoder = {
  name: "NMEA 0183",
  recognisedBy: "Text with sentences such as `$GNRMC,…`",
  notes:
    "RMC and GGA of any talker, with a right checksum. Those of one moment in one message make one fix. Knots become " +
    "m/s. A void, estimated or manual position is no fix, and a simulated one is [mocked](#mocked-positions). " +
    "GGA has no date, so without an RMC its time is [inferred](#times)",
  readText(text, now) {
    if (!ANY_SENTENCE.test(text)) return undefined;
    const sentences: string[][] = [];
    let isDamaged = false;
    for (const [, body, sum] of text.matchAll(SENTENCE)) {
      if (sum === undefined || checksumOf(body!) !== parseInt(sum, 16)) isDamaged = true;
      else if (sentences.push(body!.split(",")) > MOST_IN_BATCH) return [BATCH_TOO_LONG];
    }
    const messages = readSentences(sentences, now);
    if (isDamaged) messages.push({ position: BAD_CHECKSUM });
    return messages.length > 0 ? messages : [{ position: NO_POSITION }];
  },
};

function checksumOf(body: string): number {
  let sum = 0;
  for (let index = 0; index < body.length; index++) sum ^= body.charCodeAt(index);
  return sum;
}

const isRmc = (fields: readonly string[]): boolean => fields[0]!.endsWith("RMC");

function readSentences(sentences: readonly string[][], now: number): Message[] {
  // A GGA takes its date from the RMC before it, or else from the first.
  let dated = sentences.map(timeOfRmc).find((time) => !Number.isNaN(time));
  const byTime = new Map<number, Message>();
  const undated: Message[] = [];
  for (const fields of sentences) {
    const clock = timeOfDay(fields[1]);
    const hasDate = isRmc(fields) && Boolean(fields[9]);
    const latest = dated === undefined ? now + MOST_AHEAD_MS : dated + DAY_MS / 2;
    const time = hasDate ? timeOfRmc(fields) : Math.floor((latest - clock) / DAY_MS) * DAY_MS + clock;
    if (hasDate && !Number.isNaN(time)) dated = time;
    const message = readSentence(fields, time, dated === undefined);
    if (Number.isNaN(time)) undated.push(message);
    else byTime.set(time, joined(byTime.get(time), message));
  }
  return [...undated, ...byTime.values()];
}

function readSentence(fields: readonly string[], time: number, isTimeInferred: boolean): Message {
  const rmc = isRmc(fields);
  const isMocked = rmc ? fields[12] === "S" : fields[6] === "8";
  const isValid = rmc ? fields[2] === "A" && /^[ADFPRS]?$/.test(fields[12] ?? "") : /^[1-589]$/.test(fields[6] ?? "");
  if (!isValid) return { position: INVALID };
  const [y, north, x, east] = fields.slice(rmc ? 3 : 2);
  const [lon, lat] = [degreesOf(x, east, "E", "W"), degreesOf(y, north, "N", "S")];
  if (coordinatesFault(lon, lat, undefined)) return { position: BAD_PLACE };
  if (Number.isNaN(time)) return { position: BAD_TIME };
  const altitude = !rmc && fields[10] === "M" ? numberOf(fields[9]) : NaN;
  const [speed, heading] = rmc ? [unsigned(fields[7]) * KNOT, unsigned(fields[8])] : [NaN, NaN];
  return { position: { time, lon, lat, accuracy: NaN, altitude, speed, heading, isTimeInferred }, isMocked };
}

/** Two sentences of one moment. What either says against the position counts. */
function joined(first: Message | undefined, second: Message): Message {
  if (!first || isError(second.position)) return second;
  if (isError(first.position)) return first;
  const [earlier, later] = [first.position, second.position];
  const either = (key: "altitude" | "speed" | "heading"): number =>
    Number.isNaN(later[key]) ? earlier[key] : later[key];
  const position = { ...later, altitude: either("altitude"), speed: either("speed"), heading: either("heading") };
  return { position, isMocked: first.isMocked === true || second.isMocked === true };
}

/** dddmm.mmmm */
function degreesOf(text: string | undefined, side: string | undefined, plus: string, minus: string): number {
  const [, degrees, minutes] = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(text ?? "") ?? [];
  return (Number(degrees) + Number(minutes) / 60) * (side === plus ? 1 : side === minus ? -1 : NaN);
}

/** hhmmss.ss, in UTC. */
function timeOfDay(text: string | undefined): number {
  const [, hours, minutes, seconds] = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text ?? "") ?? [];
  return Math.round(((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000);
}

/** Its date is ddmmyy, and GPS began in 1980. */
function timeOfRmc(fields: readonly string[]): number {
  const [, day, month, year] = (isRmc(fields) ? /^(\d\d)(0[1-9]|1[0-2])(\d\d)$/.exec(fields[9] ?? "") : null) ?? [];
  const midnight = Date.UTC(Number(year) + (Number(year) < 80 ? 2000 : 1900), Number(month) - 1, Number(day));
  return new Date(midnight).getUTCDate() === Number(day) ? midnight + timeOfDay(fields[1]) : NaN;
}
