import { createStream } from "../../packages/engine/src/decisions/stream.ts";

export const subscription = { subject: "driver", action: "read", resource: "original" };
export const PERMIT = { decision: "PERMIT" };
export const quiet = { warn() {}, error() {}, info() {} };
export const settle = () => new Promise((resolve) => setImmediate(resolve));
export const deciding = (decision) => ({ decideOnce: async () => decision });

/** A PDP whose decisions the test makes, over the engine's own streams. */
export function scriptedPdp() {
  const sinks = new Set();
  const produce = (sink) => (sinks.add(sink), () => sinks.delete(sink));
  return {
    sinks,
    decide: (_, { signal }) => createStream(produce, { signal, maxBacklog: 1000, logger: quiet }),
    async say(...decisions) {
      for (const sink of sinks) for (const each of decisions) sink.push(each.decision ? each : { decision: each });
      await settle();
    },
  };
}
