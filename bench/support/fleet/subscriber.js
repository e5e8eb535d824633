import { setTimeout as sleep } from "node:timers/promises";
import { createPdp } from "geosapl";
import { connectAsync } from "mqtt";
import { brazil } from "../data.js";
import { now, serve } from "./calls.js";

const CONDITIONS = {
  messages: "geo.within(subject.topic.<mqtt.messages>, fences.brazil)",
  inside: '{"mqtt": subject.topic}.<location.inside(fences.brazil)>',
};

/** The warm-up is one long burst, of which this broker drops nothing. */
const NO_OUTAGE = { maxQueuedMessages: 1_000_000, maxLagMs: 60_000 };

let heard = 0;
let heardAt, permits, cpuAtStart, onHeard;

function hear(device, isPermit) {
  heardAt[device] = now();
  permits[device] = isPermit;
  heard++;
  onHeard?.();
}

function untilHeard(count) {
  return new Promise((resolve) => (onHeard = () => heard >= count && resolve())());
}

function heapBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function openBare(port, fleet) {
  const client = await connectAsync({ host: "127.0.0.1", port, protocolVersion: 5, log() {} });
  client.on("message", (topic, payload) => {
    if (JSON.parse(payload.toString()).type === "Point") hear(Number(topic.slice(fleet.length + 1)), false);
  });
  await client.subscribeAsync(`${fleet}/+`);
}

function loadPdp(port, kind) {
  return createPdp({
    documents: [`policy "in Brazil" permit action == "drive"; ${CONDITIONS[kind]};`],
    logger: { info() {}, warn() {}, error: console.error },
    fences: { brazil: brazil() },
    config: { variables: { mqtt: { brokerAddress: "127.0.0.1", brokerPort: port, ...NO_OUTAGE } } },
  });
}

let pdp, heapAtStart;

serve({
  /** `kind` is `bare`, or a key of CONDITIONS. */
  async open(port, kind, fleet, devices) {
    heardAt = new Float64Array(devices);
    permits = new Uint8Array(devices);
    if (kind === "bare") return openBare(port, fleet);

    pdp = await loadPdp(port, kind);
    const subscriptionOf = (device) => ({
      subject: { topic: `${fleet}/${device}` },
      action: "drive",
      resource: "truck",
    });
    heapAtStart = heapBytes();
    for (let device = 0; device < devices; device++) {
      pdp.decide(subscriptionOf(device)).subscribe(({ decision }) => hear(device, decision === "PERMIT"));
      if (device % 1000 === 999) await sleep(1);
    }
    // No device has spoken, so each stream starts when its wait for a first message ends.
    await untilHeard(devices);
  },

  begin() {
    heard = 0;
    heardAt.fill(0);
    cpuAtStart = process.cpuUsage();
  },

  /** Waits for `count` changes of a decision; the bare client counts messages. */
  async finish(count) {
    await untilHeard(count);
    const { user, system } = process.cpuUsage(cpuAtStart);
    return { cpuNs: (user + system) * 1000, heardAt, permits };
  },

  heapGrowth: () => heapBytes() - heapAtStart,
});
