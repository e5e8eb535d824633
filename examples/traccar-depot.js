// A van drives into a depot that is drawn in Traccar. One subscription asks whether its cargo door may be unlocked.
// The server is a stand-in, so that this runs anywhere.
import { readFileSync } from "node:fs";
import { createPdp } from "geosapl";
import { TraccarStandIn } from "./support/traccar-stand-in.js";

const VAN = 42;
const DEPOT = 1;

const traccar = await new TraccarStandIn().start();
traccar.setGeofence(DEPOT, "CIRCLE (48.14 11.56, 200)");
traccar.report(VAN, 48.15, 11.56);

// With a server at a fixed address, this is createPdp({ directory }). Ours takes any free port.
const read = (file) => readFileSync(new URL(`../policies/traccar-depot/${file}`, import.meta.url), "utf8");
const config = JSON.parse(read("pdp.json"));
config.variables.TRACCAR_CONFIG.baseUrl = traccar.url;
const pdp = await createPdp({
  documents: [read("cargo.sapl")],
  config,
  // The outage is on purpose, and the decision tells of it.
  logger: { info() {}, warn() {}, error: console.error },
});

const decisions = pdp.decideExplained({ subject: "driver", action: "unlock", resource: VAN });
const stream = decisions[Symbol.asyncIterator]();

await step("The van is a kilometre from the depot.");
await step("It drives in.", () => traccar.report(VAN, 48.141, 11.56));
await step("The depot is redrawn, smaller.", () => traccar.setGeofence(DEPOT, "CIRCLE (48.14 11.56, 50)"));
await step("The van moves up to the ramp.", () => traccar.report(VAN, 48.1401, 11.56));
await step("Traccar goes down.", () => traccar.stop());
await step("Traccar is back.", () => traccar.start());

await pdp.close();
await traccar.stop();

async function step(event, act) {
  console.log(event);
  await act?.();
  const { decision, reason } = (await stream.next()).value;
  console.log(`  ${decision}: ${reason}`);
}
