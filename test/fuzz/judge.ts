import assert from "node:assert/strict";
import { PolicyError } from "@geosapl/language";
import { sniffEncoding } from "@geosapl/pdp/internal";
import { stopwatch } from "./stopwatch.ts";

/** What the runtime says when our code trips, and what a missing value looks like in a message. */
const LEAK =
  /\bundefined\b(?! entity)|\bNaN\b|\[object |Cannot (read|convert|destructure|mix)|is not (a function|iterable)|call stack|Invalid (array|string|typed array|time) |outside (of )?(the|buffer) bounds|"\w+" is out of range/g;

/** Gives "accepted" or "refused", with the time that the parser took. Throws if it did what no parser may. */
export async function judge(target, bytes) {
  const warnings = [];
  const elapsed = stopwatch();
  let result;
  try {
    result = await target.read(bytes, (warning) => warnings.push(warning));
  } catch (error) {
    const ms = elapsed();
    if (![target.refusal].flat().includes(error.constructor)) throw error;
    checkReports(target, bytes, [...(error instanceof PolicyError ? error.diagnostics : [error]), ...warnings]);
    return { outcome: "refused", ms };
  }
  const ms = elapsed();
  checkReports(target, bytes, warnings);
  if (result === undefined) return { outcome: "refused", ms };
  await target.check?.(result, bytes);
  return { outcome: "accepted", ms };
}

function checkReports({ isPacked, isPlaced, mayName }, bytes, reports) {
  if (reports.length === 0) return;
  const readings = readingsOf(bytes);
  for (const { message, hint = "", line, column } of reports) {
    assert.match(message, /\S/);
    for (const [leak] of `${message} ${hint}`.matchAll(LEAK)) {
      assert(
        leak === mayName || readings.some(({ text }) => text.includes(leak)),
        `a leak in the message: ${message.slice(0, 300)}`,
      );
    }
    assert(line !== undefined || !isPlaced, `no place for: ${message.slice(0, 300)}`);
    if (line === undefined || isPacked) continue;
    const isInside = column >= 1 && readings.some(({ lines }) => column <= lines[line - 1]?.length + 1);
    assert(isInside, `${line}:${column} is outside the input: ${message.slice(0, 300)}`);
  }
}

/** The lines as UTF-8 and as what the first bytes suggest, since only a reader of files looks at those. */
function readingsOf(bytes) {
  const encoding = sniffEncoding(bytes);
  const sniffed = encoding.startsWith("utf-32") ? fromUtf32(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
  return [bytes.toString(), sniffed].map((text) => ({ text, lines: text.split(/\r\n?|\n/) }));
}

function fromUtf32(bytes, encoding) {
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = encoding === "utf-32le" ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(Math.min(point, 0x10ffff));
  }
  return text;
}
