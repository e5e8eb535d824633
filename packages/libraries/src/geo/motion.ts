import { defineFunction, type FunctionDefinition, param, type Parameter } from "@geosapl/engine";
import {
  acceleration,
  convertUnit,
  parseTimestamp,
  type Quantities,
  speed,
  timeSpan,
  type Timestamp,
  topSpeed,
  type Track,
  travelDistance,
  type Unit,
  UNITS,
} from "@geosapl/geometry";
import { plain } from "./plain-parameter.ts";

const FIXES = "Fixes, oldest first, such as `location.track` gives";
const motionOf = (quantities: string): Parameter<Track | Quantities> =>
  plain("motion", "array or object", `${FIXES}; or an object of ${quantities}.`);

const fix = (lon: number, time: number): string => `{"position": geo.point(${lon}, 0), "time": ${time}}`;
const TRACK = `[${fix(0, 0)}, ${fix(0.001, 10000)}]`;
const tolerance = 0.001;
const UNIT_NAMES = Object.entries(UNITS).map(([kind, sizes]) => `${kind} (\`${Object.keys(sizes).join("`, `")}\`)`);

export const motion: readonly FunctionDefinition[] = [
  defineFunction({
    name: "speed",
    description: "The mean speed in m/s. It follows from positions and times, not from reported speeds.",
    parameters: [motionOf("`distance` and `durationMs`")],
    examples: [
      { expression: `geo.speed(${TRACK})`, result: 11.132, tolerance },
      { expression: 'geo.speed({"distance": 100, "durationMs": 8000})', result: 12.5 },
    ],
    run: speed,
  }),
  defineFunction({
    name: "topSpeed",
    description: "The greatest mean speed in m/s between two successive fixes.",
    parameters: [plain<Track>("track", "array or object", `${FIXES}.`)],
    examples: [{ expression: `geo.topSpeed(${TRACK})`, result: 11.132, tolerance }],
    run: topSpeed,
  }),
  defineFunction({
    name: "acceleration",
    description: "The mean change of speed in m/s².",
    parameters: [motionOf("`durationMs`, `initialSpeed`, and `finalSpeed` or `distance`")],
    examples: [
      { expression: 'geo.acceleration({"initialSpeed": 10, "finalSpeed": 30, "durationMs": 4000})', result: 5 },
    ],
    run: acceleration,
  }),
  defineFunction({
    name: "travelDistance",
    description: "The metres travelled: from fix to fix, or in a time under constant acceleration.",
    parameters: [motionOf("`durationMs`, `initialSpeed` and, if there is any, `acceleration`")],
    examples: [
      { expression: `geo.travelDistance(${TRACK})`, result: 111.319, tolerance },
      { expression: 'geo.travelDistance({"initialSpeed": 10, "acceleration": 5, "durationMs": 4000})', result: 80 },
    ],
    run: travelDistance,
  }),
  defineFunction({
    name: "timeSpan",
    description: "The milliseconds from a track's first fix to its last, or from one time to another.",
    parameters: [
      plain<Track | Timestamp>("from", "any", `${FIXES}; or a time.`),
      param.optional(plain<Timestamp>("to", "text or number", "A time, if `from` is one.")),
    ],
    examples: [{ expression: 'geo.timeSpan("2026-01-01T10:00:00Z", "2026-01-01T11:01:00+01:00")', result: 60000 }],
    run: timeSpan,
  }),
  defineFunction({
    name: "parseTimestamp",
    description: "A time in milliseconds since the epoch, as the functions of motion read it.",
    parameters: [
      plain<Timestamp>("time", "text or number", "Milliseconds, ISO 8601 (UTC if it has no zone), RFC 2822 or OData."),
    ],
    examples: [{ expression: 'geo.parseTimestamp("Fri, 27 Feb 2009 20:00:00 GMT")', result: 1235764800000 }],
    run: parseTimestamp,
  }),
  defineFunction({
    name: "convertUnit",
    description: `Converts between two units of one kind: ${UNIT_NAMES.join(", ")}.`,
    parameters: [
      param.number("value", "The amount."),
      plain<Unit>("from", "text", "Its unit."),
      plain<Unit>("to", "text", "The unit of the result."),
    ],
    examples: [{ expression: 'geo.convertUnit(90, "km/h", "m/s")', result: 25 }],
    run: convertUnit,
  }),
];
