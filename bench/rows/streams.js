import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { createPdp, defineAttribute, defineLibrary, param } from "geosapl";
import { brazil, BRAZIL_BOX, positionsIn } from "../support/data.js";
import { jstsLocator } from "../support/peers.js";
import { duration, rounded } from "../support/row.js";
import { checkAgreement, race } from "../support/timing.js";

const SILENT = { info() {}, warn() {}, error() {} };
const FEW = 1000;
const MANY = 100_000;
/** A prime, so that devices report in an order unlike the one in which they lie in memory. */
const STRIDE = 7919;

function heapBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Positions come from within the process, so that no network hides what the engine costs. */
async function openStreams(count, fence) {
  const sources = new Array(count);
  const permits = new Uint8Array(count);
  const position = defineAttribute({
    name: "position",
    entity: param.integer("device"),
    watch(context, device) {
      sources[device] = context;
      context.emit({ type: "Point", coordinates: [0, 0] });
    },
  });
  const pdp = await createPdp({
    documents: [
      'policy "in Brazil" permit action == "drive"; geo.within(subject.device.<fleet.position>, fences.brazil);',
    ],
    libraries: [defineLibrary({ name: "fleet", attributes: [position] })],
    fences: { brazil: fence },
    logger: SILENT,
  });
  const before = heapBytes();
  for (let device = 0; device < count; device++) {
    pdp
      .decide({ subject: { device }, action: "drive", resource: "truck" })
      .subscribe(({ decision }) => (permits[device] = decision === "PERMIT"));
  }
  await setImmediate();
  assert.equal(pdp.status().sources.open, count);

  let device = 0;
  return {
    update(coordinates) {
      device = (device + STRIDE) % count;
      sources[device].emit({ type: "Point", coordinates });
      return permits[device] === 1;
    },
    heapEach: () => (heapBytes() - before) / count,
    close: () => pdp.close(),
  };
}

export async function measure() {
  const fence = brazil();
  // A prime again, so that no device is sent the position that it has.
  const positions = positionsIn(BRAZIL_BOX, 4099);
  const few = await openStreams(FEW, fence);
  const many = await openStreams(MANY, fence);
  for (let index = 0; index < MANY; index++) many.update(positions[index % positions.length]);
  const kilobytes = many.heapEach() / 1000;

  const contenders = { few: few.update, many: many.update };
  checkAgreement({ jsts: jstsLocator(fence.geometry), ...contenders }, positions);
  const times = race(contenders, positions);
  await Promise.all([few.close(), many.close()]);
  return [
    {
      work: "100,000 open streams: heap for each",
      ours: `${rounded(kilobytes)} kB`,
      value: kilobytes,
      unit: " kB",
      atMost: 5,
    },
    {
      work: "100,000 open streams: one update",
      ours: duration(times.many),
      beside: `1,000 streams: ${duration(times.few)}`,
      value: times.many / times.few,
      unit: "× the time",
      atMost: 1,
    },
  ];
}
