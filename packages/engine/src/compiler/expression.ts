import { didYouMean, type Expression, type ExpressionOf, isSubscriptionElement } from "@geosapl/language";
import { SUBSCRIPTION_ELEMENTS, type SubscriptionElement } from "@geosapl/language";
import { LIMITS } from "../limits.ts";
import { getKey } from "../values/value.ts";
import { compileAttribute } from "./attribute.ts";
import { compileCall } from "./call.ts";
import { admitted, type Compiled, constant, Cost, type Run } from "./compiled.ts";
import { compileArray, compileObject } from "./container.ts";
import { compileFilter } from "./filter.ts";
import { followKeys } from "./key-path.ts";
import { compileLogical } from "./logic.ts";
import { compileBinary, compileUnary } from "./operation.ts";
import { compileSelection, compileSubtemplate } from "./selection.ts";
import type { Scope } from "./unit.ts";

export function compileExpression(node: Expression, scope: Scope): Compiled {
  const { unit } = scope;
  if (unit.nesting > LIMITS.expressionDepth) return unit.tooDeep(node);
  unit.nesting++;
  const compiled = compileByKind(node, scope);
  unit.nesting--;
  return compiled;
}

export function compileAll(nodes: readonly Expression[], scope: Scope): Compiled[] {
  const compiled: Compiled[] = [];
  for (const node of nodes) compiled.push(compileExpression(node, scope));
  return compiled;
}

function compileByKind(node: Expression, scope: Scope): Compiled {
  switch (node.kind) {
    case "literal":
      return constant(node.value);
    case "identifier":
      return compileIdentifier(node, scope);
    case "@":
    case "#":
      return compileRelative(node, scope);
    case "array":
      return compileArray(node, scope);
    case "object":
      return compileObject(node, scope);
    case "call":
      return compileCall(node.name, compileAll(node.args, scope), scope);
    case "attribute":
      return compileAttribute(node, undefined, scope);
    case "unary":
      return compileUnary(node, scope);
    case "binary":
      return compileBinary(node, scope);
    case "logical":
      return compileLogical(node, scope);
    case "selection":
      return compileSelection(node, scope);
    case "subtemplate":
      return compileSubtemplate(node, scope);
    case "filter":
      return compileFilter(node, scope);
  }
}

function element(name: SubscriptionElement): Compiled {
  const path = { element: name, keys: [] };
  return { ...admitted(followKeys(path)), path, cost: Cost.PURE, relative: false, stable: false, depth: 1 };
}

const ELEMENTS: Record<SubscriptionElement, Compiled> = {
  subject: element("subject"),
  action: element("action"),
  resource: element("resource"),
  environment: element("environment"),
};

export function subscriptionElement(name: SubscriptionElement): Compiled {
  return ELEMENTS[name];
}

function compileIdentifier(node: ExpressionOf<"identifier">, { unit, variables }: Scope): Compiled {
  const { name } = node;
  if (isSubscriptionElement(name)) return ELEMENTS[name];
  const defined = variables.get(name);
  if (defined) return defined;
  const value = getKey(unit.environment.variables, name);
  if (value === undefined && unit.takesWarnings) {
    const known = [...SUBSCRIPTION_ELEMENTS, ...variables.names(), ...Object.keys(unit.environment.variables)];
    const hint = didYouMean(name, known);
    unit.warn(node, { code: "UNKNOWN_NAME", message: `no variable ${name} is defined here, so it is undefined`, hint });
  }
  return constant(value);
}

function compileRelative(node: Expression, { unit, loop }: Scope): Compiled {
  if (!loop) {
    unit.strayRelatives.push(node);
    return constant(undefined);
  }
  const run: Run = node.kind === "@" ? (frame) => frame.item : (frame) => frame.position;
  return { run, cost: Cost.CONSTANT, relative: true, stable: loop.stable, depth: 1 };
}
