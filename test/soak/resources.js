import { fstatSync, readdirSync } from "node:fs";
import { json } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { getHeapSnapshot } from "node:v8";

/** For caches, and for tables that keep the size of their busiest moment. */
export const HEAP_ALLOWANCE_BYTES = 512 * 1024;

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

/** V8's code and its notes on that code, which go on growing long after a program has settled. */
const NOT_DATA = ["code", "hidden", "object shape"];

/** The bytes of live data and buffers, by a heap snapshot. */
export async function measureHeap() {
  // Finalizers run between collections.
  for (let round = 0; round < 2; round++) {
    globalThis.gc();
    await setImmediate();
  }
  const { snapshot, nodes } = await json(getHeapSnapshot());
  const fields = snapshot.meta.node_fields;
  const [typeAt, sizeAt] = ["type", "self_size"].map((name) => fields.indexOf(name));
  let bytes = 0;
  for (let node = 0; node < nodes.length; node += fields.length) {
    const [type, size] = [snapshot.meta.node_types[typeAt][nodes[node + typeAt]], nodes[node + sizeAt]];
    // mqtt-packet caches 4 bytes for each new length of a packet, and so pins a slab of Node's pool. Its Buffers count.
    const isSlab = type === "native" && size === Buffer.poolSize;
    if (!isSlab && !NOT_DATA.includes(type)) bytes += size;
  }
  return bytes;
}

/** Each count that is higher than it was, in words. Empty if there is none. */
export function excess(before, after) {
  const grown = Object.keys(before).filter((name) => after[name] > before[name]);
  return grown.map((name) => `${name}: ${after[name]}, not ${before[name]}`).join("; ");
}
