import { setImmediate, setTimeout as sleep } from "node:timers/promises";

/** Long enough for any machine: running out of it means that something never happens. A planted fault may cut it. */
export const patience = { ms: 60_000, dwellMs: 60_000 };

/** The product did what it must not. */
export class Violation extends Error {}

/** Whether the condition came to hold in this much real time. */
export async function holdsWithin(ms, condition) {
  const deadline = performance.now() + ms;
  await setImmediate();
  while (!condition()) {
    if (performance.now() > deadline) return false;
    await sleep(1);
  }
  return true;
}

export async function until(condition, otherwise) {
  if (!(await holdsWithin(patience.ms, condition))) throw new Violation(otherwise);
}
