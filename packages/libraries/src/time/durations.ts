import { type FunctionDefinition, param } from "@geosapl/engine";
import { timeFunction } from "./define.ts";
import { shortestFraction } from "./format.ts";
import { amount, inLongRange, parsed } from "./parameters.ts";
import { parseFraction } from "./parse.ts";
import { DAY, HOUR, MILLISECOND, MINUTE, type Nanos, SECOND, toNumeric } from "./timeline.ts";

/** The mean of the Gregorian calendar: 365.2425 days. */
const YEAR = 31_556_952n * SECOND;
const MONTH = YEAR / 12n;

const COUNT = String.raw`([+-]?\d{1,19})`;
const optional = (letters: string): string => letters.replace(/./g, (letter) => `(?:${COUNT}${letter})?`);
const DURATION = new RegExp(
  String.raw`^[+-]?P(?!$)${optional("YMWD")}(?:T(?!$)${optional("HM")}(?:${COUNT}(?:[.,](\d{0,9}))?S)?)?$`,
  "i",
);
const CAPTURED_UNITS = [YEAR, MONTH, 7n * DAY, DAY, HOUR, MINUTE, SECOND];

function parseDuration(text: string): Nanos {
  const counts: (string | undefined)[] | undefined = DURATION.exec(text)?.slice(1);
  if (!counts) throw new Error('expected a duration such as "PT1H30M" or "P2D"');
  const [seconds = "", digits = ""] = counts.slice(-2);
  const fraction = parseFraction(digits) * (seconds.startsWith("-") ? -1n : 1n);
  const total = CAPTURED_UNITS.reduce((sum, unit, index) => sum + BigInt(counts[index] ?? 0) * unit, fraction);
  return text.startsWith("-") ? -total : total;
}

function part(count: bigint, letter: string): string {
  return count === 0n ? "" : `${count}${letter}`;
}

/** Each part of a negative duration has its own sign. */
function compact(duration: Nanos): string {
  const rest = duration % MINUTE;
  const size = rest < 0n ? -rest : rest;
  const seconds = rest === 0n ? "" : `${rest < 0n ? "-" : ""}${size / SECOND}${shortestFraction(size)}S`;
  return `PT${part(duration / HOUR, "H") + part((duration % HOUR) / MINUTE, "M") + seconds || "0S"}`;
}

function verbose(duration: Nanos): string {
  if (duration <= -SECOND) return `-${verbose(-duration)}`;
  const rest = duration % MONTH;
  const date = part(duration / YEAR, "Y") + part((duration % YEAR) / MONTH, "M") + part(rest / DAY, "D");
  const time = compact((rest % DAY) - (rest % SECOND)).slice(1);
  return `P${date}${date && time === "T0S" ? "" : time}`;
}

function durationOf(units: string, unit: Nanos, result: number): FunctionDefinition {
  const noun = units.toLowerCase();
  const millis = unit / MILLISECOND;
  const count = param.number(noun, "How many. A fraction must come to whole milliseconds.");
  return timeFunction(`durationOf${units}`, `So many ${noun} in milliseconds.`, [count], [[1.5], result], (value) => {
    // In decimal, since 1.1 * 3600000 is not whole in binary.
    const [mantissa = "", exponent] = value.toExponential().split("e");
    const scale = Number(exponent) - (mantissa.split(".")[1]?.length ?? 0);
    const product = BigInt(mantissa.replace(".", "")) * millis * 10n ** BigInt(Math.max(scale, 0));
    const divisor = 10n ** BigInt(Math.max(-scale, 0));
    if (product % divisor !== 0n) throw new Error("the duration is not a whole number of milliseconds");
    return toNumeric(inLongRange(product / divisor));
  });
}

const millis = amount("millis", "A duration in milliseconds.");

export const durations: readonly FunctionDefinition[] = [
  durationOf("Seconds", SECOND, 1500),
  durationOf("Minutes", MINUTE, 90_000),
  durationOf("Hours", HOUR, 5_400_000),
  durationOf("Days", DAY, 129_600_000),
  timeFunction(
    "durationFromISO",
    "A duration in milliseconds. A year has 365.2425 days, and a month is a twelfth of it.",
    [parsed("duration", "An ISO 8601 duration.", parseDuration)],
    [["PT1H30M"], 5_400_000],
    (duration) => toNumeric(inLongRange(duration / MILLISECOND)),
  ),
  timeFunction(
    "durationToISOCompact",
    "An ISO 8601 duration in hours, minutes and seconds.",
    [millis],
    [[93_600_500], "PT26H0.5S"],
    (count) => compact(count * MILLISECOND),
  ),
  timeFunction(
    "durationToISOVerbose",
    "An ISO 8601 duration from mean years and months down to whole seconds.",
    [millis],
    [[93_600_500], "P1DT2H"],
    (count) => verbose(count * MILLISECOND),
  ),
];
