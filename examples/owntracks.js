// A phone reports over MQTT as OwnTracks does, and one subscription asks whether its owner may open the door.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { Aedes } from "aedes";
import { createPdp } from "geosapl";
import mqtt from "mqtt";

const aedes = await Aedes.createBroker();
const server = createServer({ noDelay: true }, aedes.handle).listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address();

// With a broker at a fixed address, this is createPdp({ directory }). Ours takes any free port.
const read = (file) => readFileSync(new URL(`../policies/owntracks-door/${file}`, import.meta.url), "utf8");
const config = JSON.parse(read("pdp.json"));
config.variables.mqttPipConfig.brokerPort = port;
// So that the silence at the end takes seconds, not minutes.
config.variables.LOCATION_CONFIG.maxAgeMs = 3000;
const fences = { yard: JSON.parse(read("fences/yard.geojson")) };
const logger = { info() {}, warn: console.warn, error: console.error };
const pdp = await createPdp({ documents: [read("door.sapl")], fences, config, logger });

const phone = await mqtt.connectAsync({ host: "127.0.0.1", port });
const decisions = pdp.decideExplained({ subject: "resident", action: "open", resource: "door" });
const stream = decisions[Symbol.asyncIterator]();

await report("The phone is down the street.", { lon: 11.503, acc: 10 });
await waitFor("DENY");
await report("It enters the yard. One fix does not prove that it stays.", { lon: 11.5005, acc: 10 });
// OwnTracks states whole seconds, and the dwell must have passed by the phone's clock too.
await setTimeout(1100);
await report("A second later it is still there.", { lon: 11.5005, acc: 10 });
await waitFor("PERMIT");
await report("A fix from a cell tower puts it far away. Too vague: ignored.", { lon: 11.52, acc: 1500 });
await report("A fix strays 7 m over the edge. Within the margin: still inside.", { lon: 11.5011, acc: 10 });
console.log("The phone falls silent.");
await waitFor("INDETERMINATE");

await Promise.all([pdp.close(), phone.endAsync()]);
await Promise.all([server, aedes].map((part) => new Promise((resolve) => part.close(resolve))));

function report(story, fields) {
  console.log(story);
  const location = { _type: "location", lat: 48.1005, tst: Math.floor(Date.now() / 1000), ...fields };
  return phone.publishAsync("owntracks/resident/phone", JSON.stringify(location), { qos: 1, retain: true });
}

async function waitFor(wanted) {
  for (;;) {
    const { decision, reason } = (await stream.next()).value;
    console.log(`  ${decision}: ${reason}`);
    if (decision === wanted) return;
  }
}
