import { fstatSync, readdirSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { getHeapSpaceStatistics } from "node:v8";

/** V8's own notes on the code that it runs go on growing a little. */
export const HEAP_ALLOWANCE_BYTES = 1024 * 1024;

function isSocket(descriptor) {
  try {
    return fstatSync(Number(descriptor)).isSocket();
  } catch {
    // The listing's own descriptor.
    return false;
  }
}

/** What this process holds open. */
export function countHandles() {
  const active = process.getActiveResourcesInfo();
  const count = (type) => active.filter((each) => each === type).length;
  return {
    sockets: readdirSync("/dev/fd").filter(isSocket).length,
    timers: count("Timeout"),
    threads: count("MessagePort"),
  };
}

/** Live data and buffers, without machine code. */
export async function measureHeap() {
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    globalThis.gc();
  }
  const spaces = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith("code"));
  return spaces.reduce((sum, space) => sum + space.space_used_size, process.memoryUsage().arrayBuffers);
}

/** Each count that is higher than it was, in words. Empty if there is none. */
export function excess(before, after) {
  const grown = Object.keys(before).filter((name) => after[name] > before[name]);
  return grown.map((name) => `${name}: ${after[name]}, not ${before[name]}`).join("; ");
}
