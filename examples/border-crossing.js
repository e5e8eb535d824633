// A truck drives from Zurich to Schaffhausen, on a road that cuts through Germany, and reports its position over MQTT.
// One subscription asks whether the driver may unlock the cargo door. To hurry: --speed 10
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs, styleText } from "node:util";
import { Aedes } from "aedes";
import { createPdp } from "geosapl";
import mqtt from "mqtt";

const ROUTE = [
  { town: "Zurich", at: [8.54, 47.378] },
  { town: "Bülach", at: [8.54, 47.52] },
  { town: "Eglisau", at: [8.523, 47.576] },
  { town: "Jestetten", at: [8.571, 47.652] },
  { town: "Schaffhausen", at: [8.635, 47.697] },
];
const FIXES_PER_LEG = 30;
const MS_PER_FIX = 100;
const COLOURS = { PERMIT: "green", DENY: "red", INDETERMINATE: "yellow" };

const speed = readSpeed();
const broker = await startBroker();

// With a broker at a fixed address, this is createPdp({ directory }). Ours takes any free port.
const read = (file) => readFileSync(new URL(`../policies/border-crossing/${file}`, import.meta.url), "utf8");
const config = JSON.parse(read("pdp.json"));
config.variables.mqttPipConfig.brokerPort = broker.port;
const pdp = await createPdp({
  documents: [read("cargo.sapl")],
  fences: { switzerland: JSON.parse(read("fences/switzerland.geojson")) },
  config,
  // The outage at the end is on purpose, and the decision tells of it.
  logger: { info() {}, warn() {}, error: console.error },
});

const truck = await mqtt.connectAsync({ host: "127.0.0.1", port: broker.port });
const started = performance.now();

console.log("May the driver unlock the cargo door? Only in Switzerland, says policies/border-crossing/cargo.sapl.");
console.log("The truck reports its position over MQTT, and the PDP speaks when the answer changes.\n");

await report(ROUTE[0].at);
log(`The truck leaves ${ROUTE[0].town}.`);

const decisions = pdp.decideExplained({ subject: "driver", action: "unlock", resource: "truck-7" });
const stream = decisions[Symbol.asyncIterator]();
logDecision((await stream.next()).value);
await Promise.all([logUntilOutage(), drive()]);

await pdp.close();
console.log("\nThe border is Natural Earth's at 1:10 million, which is too coarse for a real door.");

async function logUntilOutage() {
  for await (const explanation of stream) {
    logDecision(explanation);
    if (explanation.decision === "INDETERMINATE") break;
  }
}

async function drive() {
  for (let leg = 1; leg < ROUTE.length; leg++) {
    const [from, to] = [ROUTE[leg - 1], ROUTE[leg]];
    for (let fix = 1; fix <= FIXES_PER_LEG; fix++) {
      await sleep(MS_PER_FIX / speed);
      await report(from.at.map((start, axis) => start + ((to.at[axis] - start) * fix) / FIXES_PER_LEG));
    }
    log(`The truck reaches ${to.town}.`);
  }
  await sleep(2000 / speed);
  log("The broker goes down. A PERMIT does not outlive the facts under it:");
  await truck.endAsync();
  await broker.stop();
}

function report(position) {
  const point = { type: "Point", coordinates: position.map((degrees) => Number(degrees.toFixed(5))) };
  return truck.publishAsync("trucks/truck-7/position", JSON.stringify(point), { qos: 1, retain: true });
}

function log(text) {
  console.log(`${((performance.now() - started) / 1000).toFixed(1).padStart(5)} s  ${text}`);
}

function logDecision({ decision, reason, attributes }) {
  const [longitude, latitude] = attributes[0]?.value?.coordinates ?? [];
  const place = latitude === undefined ? "" : ` at ${latitude.toFixed(3)}° N ${longitude.toFixed(3)}° E`;
  const word = decision.padEnd(6);
  log(`${process.stdout.hasColors?.() ? styleText(["bold", COLOURS[decision]], word) : word}${place}: ${reason}`);
}

async function startBroker() {
  const aedes = await Aedes.createBroker();
  const server = createServer({ noDelay: true }, aedes.handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => Promise.all([server, aedes].map((part) => new Promise((resolve) => part.close(resolve))));
  return { port: server.address().port, stop };
}

function readSpeed() {
  const { values } = parseArgs({ options: { speed: { type: "string", default: "1" } }, strict: false });
  const factor = typeof values.speed === "string" && Object.keys(values).length === 1 ? Number(values.speed) : NaN;
  if (factor > 0) return factor;
  console.error("usage: npm run demo -- [--speed FACTOR]");
  process.exit(1);
}
