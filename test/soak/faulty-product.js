// The product with the one fault that SOAK_FAULT names, to show that the soak finds it.
import { once } from "node:events";
import { createServer } from "node:net";
import { Worker } from "node:worker_threads";
import * as product from "./product.js";
import { patience } from "./waiting.js";

export { createRemotePdp, VirtualClock } from "./product.js";

const fault = process.env.SOAK_FAULT;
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
  "forgetful reload"(pdp) {
    const reload = pdp.reload.bind(pdp);
    pdp.reload = async () => {
      await reload();
      for (const { device } of [...pdp.devices()]) if (device.mqtt.startsWith("gate/")) await pdp.forget(device);
    };
  },
  "hasty dwell"(pdp) {
    const decide = pdp.decide.bind(pdp);
    pdp.decide = (subscription, options) => {
      const { action, resource: topic } = subscription;
      if (action !== "dwell") return decide(subscription, options);
      return decide({ ...subscription, action: "open", resource: { topic, group: -1 } }, options);
    };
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

/** Each takes the place of the clock. */
const CLOCK_FAULTS = {
  "no monotonic clock": (clock) => ({ now: () => clock.now(), schedule: (...timer) => clock.schedule(...timer) }),
  "no wall clock": (clock) => ({ now: () => clock.monotonicNow(), schedule: (...timer) => clock.schedule(...timer) }),
};

/** Each takes the place of the decision log's `write`. */
const LOG_FAULTS = {
  "unawaited log": (write) => (entry) => void write(entry),
  "lost retraction": (write) => (entry) => entry.retracted || write(entry),
};

/** These turn one of the product's guards off. */
export const mqttSettings = {
  "unmeasured lag": { maxLagMs: 60_000 },
  "uncounted queue": { maxQueuedMessages: 1_000_000 },
}[fault];

// With these, the soak would wait for a dwell that does not end.
if (fault === "forgetful reload" || fault === "no monotonic clock") patience.dwellMs = SHORT_PATIENCE_MS;

export async function createPdp(options) {
  const pdp = await product.createPdp({ ...options, clock: CLOCK_FAULTS[fault]?.(options.clock) ?? options.clock });
  FAULTS[fault]?.(pdp, options.clock);
  return pdp;
}

export function startServer({ decisionLog, ...options }) {
  const write = LOG_FAULTS[fault]?.(decisionLog.write) ?? decisionLog.write;
  return product.startServer({ ...options, decisionLog: { ...decisionLog, write } });
}
