import type { ExpressionOf, FilterStatement, PathStep } from "@geosapl/language";
import { LIMITS } from "../limits.ts";
import { TOO_DEEP } from "../values/extent.ts";
import { type Data, isArray, isError, isNumber, type Json, setKey, type Value } from "../values/value.ts";
import { compileCall } from "./call.ts";
import { bound, type Compiled, Cost, limited, type Run, type Traits } from "./compiled.ts";
import { compileAll, compileExpression } from "./expression.ts";
import type { Frame } from "./frame.ts";
import { truthOf } from "./logic.ts";
import { type Container, isContainer, mapMembers, matchOf, sliceIndices, unionIndices, withItem } from "./steps.ts";
import { loopScope, type Scope } from "./unit.ts";

/** Gives a value's replacement; undefined removes it. */
type Rewrite = (value: Data, frame: Frame) => Value;

export function compileFilter(node: ExpressionOf<"filter">, scope: Scope): Compiled {
  let filtered = compileExpression(node.base, scope);
  for (const statement of node.statements) filtered = compileStatement(statement, filtered, scope);
  return filtered;
}

function compileStatement({ each, path, name, args }: FilterStatement, base: Compiled, scope: Scope): Compiled {
  if (path.length === 0 && !each) return compileCall(name, [base, ...compileAll(args, scope)], scope);

  const inner = loopScope(scope, base, "a filter statement with a path");
  const argumentScope = path.length === 0 ? { ...inner, barsAttributes: scope.barsAttributes } : inner;
  const selected: Compiled = {
    run: (frame) => frame.item,
    cost: Cost.CONSTANT,
    relative: true,
    stable: base.stable,
    depth: 1,
  };
  const call = compileCall(name, [selected, ...compileAll(args, argumentScope)], inner);

  const inside: Traits[] = [bound(call)];
  let rewrite: Rewrite = each ? eachMember(call.run) : (value, frame) => withItem(frame, value, undefined, call.run);
  for (const step of path.toReversed()) rewrite = throughStep(step, rewrite, inner, inside);

  const run: Run = (frame) => {
    const value = base.run(frame);
    return isError(value) ? value : withItem(frame, value, undefined, () => rewrite(value, frame));
  };
  const reach = depthOf(path);
  const operands = [base, ...inside.map((traits) => ({ ...traits, depth: traits.depth + reach }))];
  return scope.unit.derive(name, operands, limited(run, operands));
}

/** The function runs at the bottom of the path, which a descent can take through every level of a value. */
function depthOf(path: readonly PathStep[]): number {
  return 2 * path.length + (path.some(({ kind }) => kind === "descent") ? LIMITS.valueDepth : 0);
}

function eachMember(call: Run): Rewrite {
  return (value, frame) => {
    if (isContainer(value)) return rebuild(value, frame, call);
    return value === undefined ? undefined : withItem(frame, value, 0, call);
  };
}

/** A copy of the container with each member replaced by what `visit` gives for it as `@`. */
function rebuild(container: Container, frame: Frame, visit: Run): Value {
  const members = mapMembers(container, frame, visit);
  if (isError(members)) return members;
  if (isArray(container)) return members.filter((member) => member !== undefined);
  const object: Record<string, Json> = {};
  Object.keys(container).forEach((key, index) => {
    const member = members[index];
    if (member !== undefined) setKey(object, key, member);
  });
  return object;
}

/** A target that is missing, or of the wrong type for a step, changes nothing. */
function throughStep(step: PathStep, next: Rewrite, scope: Scope, operands: Traits[]): Rewrite {
  const onward: Run = (frame) => next(frame.item, frame);

  const atPositions =
    (positionsIn: (container: Container) => readonly Data[]): Rewrite =>
    (value, frame) => {
      if (!isContainer(value)) return value;
      const positions = new Set(positionsIn(value));
      return rebuild(value, frame, () => (positions.has(frame.position) ? onward(frame) : frame.item));
    };

  // Unlike the steps that select many, a step to one member leaves `@` and `#` as they are for those after it.
  const atMember = (value: Data, wanted: string | number, frame: Frame): Value => {
    const match = isContainer(value) ? matchOf(value, wanted) : undefined;
    if (match === undefined) return value;
    const replacement = next((value as Record<string | number, Data>)[match], frame);
    return rebuild(value as Container, frame, () => (frame.position === match ? replacement : frame.item));
  };

  switch (step.kind) {
    case "key":
      return (value, frame) => atMember(value, step.key, frame);
    case "index":
      return (value, frame) => atMember(value, step.index, frame);
    case "computed": {
      const selector = compileExpression(step.selector, scope);
      operands.push(bound(selector));
      return (value, frame) => {
        const wanted = selector.run(frame);
        if (isError(wanted)) return wanted;
        if (typeof wanted === "string") return atMember(value, wanted, frame);
        return isNumber(wanted) ? atMember(value, Number(wanted), frame) : value;
      };
    }
    case "condition": {
      const condition = compileExpression(step.condition, scope);
      operands.push(bound(condition));
      const visit: Run = (frame) => {
        const holds = truthOf(condition.run(frame));
        return isError(holds) ? holds : holds ? onward(frame) : frame.item;
      };
      return (value, frame) => (isContainer(value) ? rebuild(value, frame, visit) : value);
    }
    case "wildcard":
      return (value, frame) => (isContainer(value) ? rebuild(value, frame, onward) : value);
    case "keyUnion":
      return atPositions(() => step.keys);
    case "indexUnion":
      return atPositions((container) => (isArray(container) ? unionIndices(step.indices, container.length) : []));
    case "slice":
      return atPositions((container) => (isArray(container) ? sliceIndices(step, container.length) : []));
    case "descent":
      return throughDescent(step.member, next);
  }
}

/** A descent to a key or index does not look inside a match. One to everything works from the leaves up. */
function throughDescent(wanted: string | number | undefined, next: Rewrite): Rewrite {
  const search = (value: Data, frame: Frame, depth: number): Value => {
    if (!isContainer(value)) return value;
    if (depth >= LIMITS.valueDepth) return TOO_DEEP;
    const match = wanted === undefined ? undefined : matchOf(value, wanted);
    return rebuild(value, frame, () => {
      if (frame.position === match) return next(frame.item, frame);
      const searched = search(frame.item, frame, depth + 1);
      return wanted !== undefined || isError(searched) ? searched : next(searched, frame);
    });
  };
  return (value, frame) => search(value, frame, 0);
}
