import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { connectAsync } from "mqtt";
import { now, serve } from "./calls.js";

let client;

serve({
  async connect(port) {
    client = await connectAsync({ host: "127.0.0.1", port, protocolVersion: 5, log() {} });
    client.stream.setNoDelay(true);
  },

  /** Sends `[device, coordinates]` pairs at an even pace, and gives the time at which each left. */
  async publish(fleet, reports, perSecond) {
    const sentAt = new Float64Array(reports.length);
    const start = now();
    for (const [index, [device, coordinates]] of reports.entries()) {
      while (now() - start < (index * 1e9) / perSecond) await sleep(1);
      if (index % 1000 === 999) await setImmediate();
      sentAt[index] = now();
      client.publish(
        `${fleet}/${device}`,
        JSON.stringify({ type: "Point", coordinates, time: Date.now(), accuracy: 5 }),
      );
    }
    return sentAt;
  },
});
