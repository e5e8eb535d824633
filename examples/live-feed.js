// A service streams a truck's cargo temperature. The feed pauses for an inspection, and stops when the truck leaves the yard.
import { EventEmitter, on, once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer, get } from "node:http";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { Aedes } from "aedes";
import { createPdp } from "geosapl";
import { AccessDeniedError, guardStream } from "geosapl/client";
import mqtt from "mqtt";

const aedes = await Aedes.createBroker();
const broker = createServer({ noDelay: true }, aedes.handle).listen(0, "127.0.0.1");
await once(broker, "listening");

// With a broker at a fixed address, this is createPdp({ directory }). Ours takes any free port.
const read = (file) => readFileSync(new URL(`../policies/live-feed/${file}`, import.meta.url), "utf8");
const config = JSON.parse(read("pdp.json"));
config.variables.mqttPipConfig.brokerPort = broker.address().port;
const fences = { yard: JSON.parse(read("fences/yard.geojson")) };
const logger = { info() {}, warn: console.warn, error: console.error };
const pdp = await createPdp({ documents: [read("feed.sapl")], fences, config, logger });

// The service.
const sensor = new EventEmitter();
const service = createHttpServer(async (request, response) => {
  const send = (text) => response.write(`data: ${text}\n\n`);
  const subscription = { subject: "customer", action: "watch", resource: "truck-7" };
  const feed = guardStream(pdp, subscription, (signal) => on(sensor, "reading", { signal }), {
    handlers: { audit: () => console.log("  audit: the customer watches truck-7") },
    onPause: () => send("paused"),
  });
  response.on("close", () => feed.return());
  response.writeHead(200, { "content-type": "text/event-stream" });
  try {
    for await (const [reading] of feed) send(reading);
  } catch (error) {
    if (!(error instanceof AccessDeniedError)) console.error(error);
    send("ended");
  }
  response.end();
}).listen(0, "127.0.0.1");
await once(service, "listening");

// The truck, whose sensor never stops.
const truck = await mqtt.connectAsync({ host: "127.0.0.1", port: broker.address().port });
const publish = (topic, text) => truck.publishAsync(`trucks/truck-7/${topic}`, text, { qos: 1, retain: true });
const driveTo = (lon) => publish("position", JSON.stringify({ lat: 48.1005, lon, time: Date.now() }));
let count = 0;
const timer = setInterval(() => sensor.emit("reading", `reading ${++count}: 4 °C`), 150);

console.log("The truck is in the yard, and a customer opens the feed.");
await Promise.all([driveTo(11.5005), publish("state", "loading")]);
const [response] = await once(get({ host: "127.0.0.1", port: service.address().port, agent: false }), "response");
const lines = createInterface(response)[Symbol.asyncIterator]();
await watchUntil("reading", 3);

console.log("An inspection begins.");
await publish("state", "inspection");
await watchUntil("paused");
await sleep(600);
console.log("It is over. The readings in between are never sent.");
await publish("state", "loading");
await watchUntil("reading", 3);

console.log("The truck leaves the yard.");
await driveTo(11.503);
await watchUntil("ended");

clearInterval(timer);
await Promise.all([pdp.close(), truck.endAsync()]);
await Promise.all([service, broker, aedes].map((part) => new Promise((resolve) => part.close(resolve))));

async function watchUntil(word, times = 1) {
  while (times > 0) {
    const { value: line, done } = await lines.next();
    if (done) throw new Error(`the feed closed before "${word}"`);
    if (line) console.log(`  ${line}`);
    if (line.includes(word)) times--;
  }
}
