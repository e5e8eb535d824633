import { withFleets } from "../support/fleet/fleet.js";
import { duration, rounded } from "../support/row.js";
import { median } from "../support/timing.js";

const DEVICES = 10_000;
const ROUNDS = 5;
/** Enough to fill each device's history. */
const WARM_UP_ROUNDS = 16;
const LABELS = { messages: "`mqtt.messages` and `geo.within`", inside: "`location.inside`" };

function summarize(rounds) {
  const delays = rounds.flatMap((round) => round.delays).sort((first, second) => first - second);
  return { cpuNs: median(rounds.map(({ cpuNs }) => cpuNs)), p99: delays[Math.floor(delays.length * 0.99)] };
}

/** Whatever the number of devices, 10,000 messages come each second. */
async function compare(open, devices) {
  const fleets = await Promise.all(["bare", ...Object.keys(LABELS)].map((kind) => open(kind, devices)));
  const rounds = fleets.map(() => []);
  for (const fleet of fleets) await fleet.report(WARM_UP_ROUNDS * DEVICES, Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, fleet] of fleets.entries()) rounds[index].push(await fleet.report(DEVICES, DEVICES));
  }
  const [bare, ...ours] = rounds.map(summarize);
  return { bare, ours, heaps: await Promise.all(fleets.slice(1).map((fleet) => fleet.heapPerStream())) };
}

function cpuRow(work, ours, bare) {
  const beside = `bare mqtt.js: ${duration(bare.cpuNs)}`;
  return { work, ours: duration(ours.cpuNs), beside, value: ours.cpuNs / bare.cpuNs, unit: "× the CPU" };
}

export async function measure() {
  const { bare, ours, heaps } = await withFleets((open) => compare(open, DEVICES));
  const few = await withFleets((open) => compare(open, 100));
  return Object.values(LABELS).flatMap((label, index) => [
    { ...cpuRow(`10,000 devices over MQTT, ${label}: CPU a message`, ours[index], bare), atMost: 1.5 },
    {
      work: "The same: p99 from publish to decision",
      ours: duration(ours[index].p99),
      beside: `bare mqtt.js, to the message: ${duration(bare.p99)}`,
    },
    {
      work: "The same: heap for each stream and its device",
      ours: `${rounded(heaps[index] / 1000)} kB`,
      value: heaps[index] / 1000,
      unit: " kB",
      atMost: 5,
    },
    cpuRow("As many messages from 100 devices: CPU a message", few.ours[index], few.bare),
  ]);
}
