// Thousands of documents repeat the same few conditions. One closure for all loads sooner, and stays in the CPU's cache.
import type { Expression } from "@geosapl/language";
import { admitted, type Compiled, Cost } from "./compiled.ts";
import type { Environment } from "./environment.ts";
import { compileExpression } from "./expression.ts";
import { followKeys, type KeyPath } from "./key-path.ts";
import type { Scope } from "./unit.ts";

type PathRuns = ReturnType<typeof admitted>;

interface Store {
  readonly conditions: Map<string, Compiled>;
  readonly paths: Map<string, PathRuns>;
}

const stores = new WeakMap<Environment, Store>();

function storeOf(environment: Environment): Store {
  let store = stores.get(environment);
  if (!store) stores.set(environment, (store = { conditions: new Map(), paths: new Map() }));
  return store;
}

export function sharedPath(path: KeyPath, environment: Environment): PathRuns {
  const { paths } = storeOf(environment);
  const id = JSON.stringify(path);
  let runs = paths.get(id);
  if (!runs) paths.set(id, (runs = admitted(followKeys(path))));
  return runs;
}

/** Compiles a whole condition, once for each text that means the same in any document and has nothing to report. */
export function sharedCondition(node: Expression, scope: Scope): Compiled {
  const { unit, variables } = scope;
  if (unit.imports.size > 0 || !variables.isEmpty) return compileExpression(node, scope);
  const { conditions } = storeOf(unit.environment);
  const text = unit.source.text.slice(node.start, node.end);
  const known = conditions.get(text);
  if (known) return known;
  const compiled = compileExpression(node, scope);
  const isClean = unit.errors.length + unit.warnings.length + unit.strayRelatives.length === 0;
  if (isClean && unit.isReusable && compiled.cost === Cost.PURE) conditions.set(text, compiled);
  return compiled;
}
