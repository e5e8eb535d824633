import { createContext, Script } from "node:vm";

/** docs/graphql.md lists these for users. */
export const GRAPHQL_LIMITS = {
  queryBytes: 512 * 1024,
  schemaBytes: 2 * 1024 * 1024,
  /** Levels of brackets of any kind, which the parser follows by recursion. */
  nesting: 200,
  validationMs: 500,
  schemaMs: 5000,
  errors: 20,
  keptSchemas: 20,
} as const;

/** Stands for a metric that is endless, unknown or too large to count, so that it exceeds a policy's bound. */
export const UNBOUNDED = Number.MAX_SAFE_INTEGER;

export const capped = (count: number): number => Math.min(count, UNBOUNDED);

const context = createContext({});
const callWork = new Script("work()");

/** Several of the validator's rules are quadratic or recursive, and only `vm` can interrupt them. */
export function withinTime<T>(timeout: number, work: () => T): T {
  context.work = work;
  try {
    return callWork.runInContext(context, { timeout }) as T;
  } catch (cause) {
    if ((cause as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      throw new TooComplexError(`Too complex to validate in ${timeout} ms.`, { cause });
    }
    if (cause instanceof RangeError) throw new TooComplexError("Too deeply chained to validate.", { cause });
    throw cause;
  } finally {
    context.work = undefined;
  }
}

export class TooComplexError extends Error {}
