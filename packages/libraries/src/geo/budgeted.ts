import type { FunctionDefinition } from "@geosapl/engine";
import { chargeTimeTo, type TimeBudget } from "@geosapl/geometry";

/** Overlay's own time limit grows with the vertices, which a request may choose. This holds it to the evaluation's. */
export function budgeted(definition: FunctionDefinition): FunctionDefinition {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is applied to `this` below
  const { run } = definition;
  return {
    ...definition,
    run(...args) {
      // The engine's `this` is the state of the evaluation, of which users' functions are promised only the time.
      chargeTimeTo(this as unknown as TimeBudget);
      try {
        return run.apply(this, args);
      } finally {
        chargeTimeTo(undefined);
      }
    },
  };
}
