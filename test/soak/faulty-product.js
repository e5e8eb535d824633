// The product with the one fault that SOAK_FAULT names, to show that the soak finds it.
import { once } from "node:events";
import { createServer } from "node:net";
import { Worker } from "node:worker_threads";
import * as product from "./product.js";
import { patience } from "./waiting.js";

export { createRemotePdp, startServer, VirtualClock } from "./product.js";

const SHORT_PATIENCE_MS = 1000;
const kept = [];

/** Passes the decisions of each `decide(…).subscribe` for a device through a listener that `wrap` makes. */
function tamper(pdp, wrap) {
  const decide = pdp.decide.bind(pdp);
  pdp.decide = (subscription, options) => {
    const stream = decide(subscription, options);
    if (subscription.action !== "open") return stream;
    return { ...stream, subscribe: (listener, onEnd) => stream.subscribe(wrap(listener), onEnd) };
  };
}

function beforeClose(pdp, act) {
  const close = pdp.close.bind(pdp);
  pdp.close = async () => {
    await act();
    return close();
  };
}

const FAULTS = {
  "late timers"(pdp, clock) {
    const schedule = clock.schedule.bind(clock);
    clock.schedule = (delayMs, task) => schedule(delayMs + 100, task);
  },
  "lost PERMIT": (pdp) => tamper(pdp, (listener) => (value) => value.decision === "PERMIT" || listener(value)),
  "swallowed exit"(pdp) {
    tamper(pdp, (listener) => {
      let newest, told;
      return (value) => {
        const isWaiting = newest !== undefined;
        newest = value;
        if (isWaiting) return;
        queueMicrotask(() => {
          if (newest.decision !== told) listener(newest);
          told = newest.decision;
          newest = undefined;
        });
      };
    });
  },
  "wrong one-shot"(pdp) {
    pdp.decideOnceSync = () => ({ decision: "PERMIT" });
  },
  "unheard abort"(pdp) {
    const decideEach = pdp.decideEach.bind(pdp);
    pdp.decideEach = (subscriptions) => decideEach(subscriptions);
  },
  "idle reload"(pdp) {
    pdp.reload = async () => undefined;
  },
  "silent close"(pdp) {
    let isClosing = false;
    tamper(pdp, (listener) => (value) => isClosing || listener(value));
    beforeClose(pdp, () => {
      isClosing = true;
      patience.ms = SHORT_PATIENCE_MS;
    });
  },
  "leaked memory": (pdp) => tamper(pdp, (listener) => (kept.push(new Array(1000).fill(0)), listener)),
  "leaked handles"(pdp) {
    beforeClose(pdp, async () => {
      setInterval(() => undefined, 1000);
      new Worker("setInterval(() => undefined, 1000)", { eval: true }).on("message", () => undefined);
      await once(createServer().listen(0, "127.0.0.1"), "listening");
      // Patience is cut at the next count of handles, when nothing else is left to wait for.
      const { getActiveResourcesInfo } = process;
      process.getActiveResourcesInfo = () => {
        patience.ms = SHORT_PATIENCE_MS;
        return getActiveResourcesInfo();
      };
    });
  },
};

export async function createPdp(options) {
  const pdp = await product.createPdp(options);
  FAULTS[process.env.SOAK_FAULT](pdp, options.clock);
  return pdp;
}
