// Usage: npm run soak -- [--duration SECONDS] [--devices N] [--seed N] [--troubles A,B] [--stepped]. See docs/soak.md.
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { machine } from "../../bench/support/report.js";
import { BOUNDS_MS } from "./model.js";
import { Soak } from "./soak.js";
import { TROUBLES } from "./troubles.js";
import { patience, Violation } from "./waiting.js";

function readFlags() {
  const text = (fallback) => ({ type: "string", default: String(fallback) });
  const numbers = { duration: text(120), devices: text(5000), seed: text(1), allowance: text(500) };
  const known = Object.keys(TROUBLES);
  const others = { troubles: text(known), stepped: { type: "boolean" }, product: { type: "string" } };
  const { values } = parseArgs({ options: { ...numbers, ...others } });
  values.troubles = values.troubles.split(",");
  if (!values.troubles.every((name) => known.includes(name))) throw new Error(`--troubles are of ${known.join(", ")}`);
  for (const name of Object.keys(numbers)) {
    if (!/^[1-9]\d{0,8}$/.test(values[name])) throw new Error(`--${name} is a whole number from 1 to 999999999`);
    values[name] = Number(values[name]);
  }
  return values;
}

let flags;
try {
  flags = readFlags();
} catch (cause) {
  console.error(cause.message);
  process.exit(2);
}
const { duration, devices, seed, allowance, stepped, troubles } = flags;
const product = await import(flags.product ? pathToFileURL(flags.product).href : "./product.js");
const soak = new Soak(product, {
  durationMs: duration * 1000,
  devices,
  seed,
  stepped,
  allowanceMs: allowance,
  troubles,
});
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

if (!globalThis.gc) {
  console.error("the soak measures the heap: run it with node --expose-gc");
  process.exit(2);
}
// By way of exit, so that a frozen broker is ended too.
process.once("SIGINT", () => process.exit(130));
console.log(`Seed ${seed}, ${devices} devices, ${duration} s of ${stepped ? "stepped" : "real"} time, on ${machine()}`);
// Opened now, so that it is not taken for a leaked socket.
void process.stderr;
try {
  await soak.run((phase, phases) =>
    console.log(`Phase ${phase} of ${phases}: heap at rest ${megabytes(soak.heaps.at(-1))}`),
  );
} catch (cause) {
  console.error(cause instanceof Violation ? `FAILED: ${cause.message}` : cause);
  console.error(soak.lastEvents.join("\n"));
  process.exit(1);
}

console.log(`Closed: heap ${megabytes(soak.heaps.at(-1))}`);
const parts = [soak, soak.fleet, soak.folder, soak.clients, soak.dwellers, soak.log, soak.checker];
console.log(`Counts: ${JSON.stringify(Object.assign({}, ...parts.map(({ counts }) => counts)))}`);
if (!stepped) {
  const rows = Object.entries(soak.checker.latencies)
    .filter(([, times]) => times.count > 0)
    .map(([cause, times]) => {
      const [median, p99, longest] = [50, 99, 100].map((share) => times.percentile(share) - 1);
      return [cause, { withdrawals: times.count, bound: BOUNDS_MS[cause], median, p99, longest }];
    });
  console.log(`Longest stall of the event loop: ${soak.pace.longestStallMs} ms`);
  console.log("Milliseconds from a cause to the withdrawal of a PERMIT:");
  console.table(Object.fromEntries(rows));
}
console.log("PASSED");
// Something that is not counted may still hold the process.
setTimeout(() => {
  console.error(`FAILED: the process does not end: ${process.getActiveResourcesInfo().join(", ")}`);
  process.exit(1);
}, patience.ms).unref();
