import { createContext, Script } from "node:vm";
import { GeometryError } from "../error.ts";
import { pathsOf } from "../figure.ts";
import type { Shape } from "../shape.ts";

const BASE_MS = 3000;
const MS_PER_VERTEX = 0.1;
/** So few vertices cannot take long, and a watchdog would cost more than the work. */
const FEWEST_WATCHED_VERTICES = 64;

let watchdog: { readonly script: Script; readonly context: { work?: () => unknown } } | undefined;
let isWatching = false;

/** A thousand edges can cross a million times, so work on shapes is given up after a time that grows with their size. */
export function withinTimeLimit<T>(shapes: readonly Shape[], work: () => T): T {
  if (isWatching) return work();
  let vertices = 0;
  for (const { figure } of shapes) for (const path of pathsOf(figure)) vertices += path.length / 2;
  if (vertices < FEWEST_WATCHED_VERTICES) return work();

  const { script, context } = (watchdog ??= { script: new Script("work()"), context: createContext({}) });
  const timeout = Math.round(BASE_MS + MS_PER_VERTEX * vertices);
  context.work = work;
  isWatching = true;
  try {
    return script.runInContext(context, { timeout }) as T;
  } catch (cause) {
    if ((cause as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw cause;
    throw new GeometryError(`the geometry is too intricate: gave up after ${timeout} ms`);
  } finally {
    isWatching = false;
    delete context.work;
  }
}
