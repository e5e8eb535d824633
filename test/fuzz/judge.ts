import assert from "node:assert/strict";
import { PolicyError } from "@geosapl/language";
import { decodeText, Findings, sniffEncoding } from "@geosapl/pdp/internal";

/** What the runtime says when our code trips, and what a missing value looks like in a message. */
const LEAK =
  /\bundefined\b(?! entity)|\bNaN\b|\[object |Cannot (read|convert|destructure|mix)|is not (a function|iterable)|call stack|Invalid (array|string|typed array|time) |outside (of )?(the|buffer) bounds|"\w+" is out of range/g;

/** Starts a clock of this process's CPU time, which a busy machine does not stretch. It gives milliseconds. */
export function stopwatch() {
  const [start, before] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(before);
    // CPU time also counts the collector's threads.
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}

/** Gives "accepted" or "refused", with the time that the parser took. Throws if it did what no parser may. */
export async function judge(target, bytes) {
  const warnings = [];
  const elapsed = stopwatch();
  let result;
  try {
    result = await target.read(bytes, (warning) => warnings.push(warning));
  } catch (error) {
    const ms = elapsed();
    if (error.constructor !== target.refusal) throw error;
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
  const wide = encoding.startsWith("utf-16") ? new TextDecoder(encoding).decode(bytes) : undefined;
  const texts = [bytes.toString(), wide ?? new Findings().attempt(() => decodeText(bytes, "input")) ?? ""];
  return texts.map((text) => ({ text, lines: text.split(/\r\n?|\n/) }));
}
