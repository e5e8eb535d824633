import { param, type Parameter } from "@geosapl/engine";
import { parseInstantOrDate, parseTime } from "./parse.ts";
import type { Nanos } from "./timeline.ts";

/** A text parameter that is parsed, once if it is a constant. */
export function parsed<T>(name: string, description: string, parse: (text: string) => T): Parameter<T> {
  const text = param.text(name, description);
  return { ...text, read: (value, stable) => parse(text.read(value, stable)) };
}

export function instant(name: string, role = "An instant"): Parameter<Nanos> {
  return parsed(name, `${role}. A date stands for its start in UTC.`, parseInstantOrDate);
}

export function timeOfDay(name: string): Parameter<Nanos> {
  return parsed(name, 'A time of day, such as "08:00" or "08:00:30".', parseTime);
}

export function inLongRange(value: bigint): bigint {
  if (BigInt.asIntN(64, value) !== value) throw new Error("the amount does not fit in 64 bits");
  return value;
}

/** A whole number of up to 64 bits. */
export function amount(name: string, description: string): Parameter<bigint> {
  const integer = param.integer(name, description);
  return {
    ...integer,
    read: (value, stable) => inLongRange(typeof value === "bigint" ? value : BigInt(integer.read(value, stable))),
  };
}
