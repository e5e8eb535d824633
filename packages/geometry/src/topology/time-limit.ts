import { createContext, Script } from "node:vm";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import type { Shape } from "../shape.ts";

const BASE_MS = 3000;
const MS_PER_VERTEX = 0.2;
/** How much longer the work may take on a machine that gave it only a share of a core. */
const MOST_STRETCH = 8;
/** So few vertices cannot take long, and a watchdog would cost more than the work. */
const FEWEST_WATCHED_VERTICES = 64;

let watchdog: { readonly script: Script; readonly context: { work?: () => unknown } } | undefined;
let isWatching = false;

/** Time that several operations share, whatever the size of their shapes. */
export interface TimeBudget {
  functionMsLeft: number;
}

let budget: TimeBudget | undefined;

/** From now on, watched work is charged to this budget, and given up when it is spent. Undefined ends that. */
export function chargeTimeTo(shared: TimeBudget | undefined): void {
  budget = shared;
}

/** A thousand edges can cross a million times, so work on shapes is given up after a time that grows with their size. */
export function withinTimeLimit<T>(shapes: readonly Shape[], work: () => T): T {
  if (isWatching) return work();
  let vertices = 0;
  for (const { figure } of shapes) for (const path of pathsOf(figure)) vertices += path.length / 2;
  if (vertices < FEWEST_WATCHED_VERTICES) return work();

  const left = budget?.functionMsLeft ?? Infinity;
  if (left <= 0) throw new GeometryError("the evaluation has used up its time for functions");
  const limit = Math.ceil(Math.min(BASE_MS + MS_PER_VERTEX * vertices, left));
  const [start, before] = [performance.now(), process.cpuUsage()];
  const cpuMs = (): number => {
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  };
  let outcome: { result: T } | undefined;
  try {
    outcome = watch(work, limit);
    const stretch = outcome ? 1 : Math.min(limit / cpuMs(), MOST_STRETCH);
    if (stretch > 1.5) outcome = watch(work, Math.round(limit * stretch));
  } finally {
    // Neither the wait for a core nor the collector's threads are the work's own time.
    if (budget) budget.functionMsLeft -= Math.min(performance.now() - start, cpuMs());
  }
  if (!outcome) {
    if (budget) budget.functionMsLeft = Math.min(budget.functionMsLeft, left - limit);
    throw new GeometryError(`the geometry is too intricate: it needs more than ${limit} ms`);
  }
  return outcome.result;
}

class Interruption extends Error {
  constructor(readonly step: () => void) {
    super("the watched work needs a step that must not be cut short");
  }
}

/** Runs a step that must not be cut short, such as loading a module. Watched work is left for it, and starts again. */
export function outsideTimeLimit(step: () => void): void {
  if (isWatching) throw new Interruption(step);
  step();
}

/** Undefined if time ran out. */
function watch<T>(work: () => T, timeout: number): { result: T } | undefined {
  const { script, context } = (watchdog ??= { script: new Script("work()"), context: createContext({}) });
  let interruption: Interruption;
  context.work = work;
  isWatching = true;
  try {
    return { result: script.runInContext(context, { timeout }) as T };
  } catch (cause) {
    if ((cause as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    if (!(cause instanceof Interruption)) throw cause;
    interruption = cause;
  } finally {
    isWatching = false;
    delete context.work;
  }
  interruption.step();
  return watch(work, timeout);
}
