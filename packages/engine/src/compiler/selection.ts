import { didYouMean, type ExpressionOf, type PathStep } from "@geosapl/language";
import { admitShallow } from "../values/admit.ts";
import { type Data, ErrorValue, getKey, isArray, isError, isObject, type Value } from "../values/value.ts";
import { compileAttribute } from "./attribute.ts";
import { admitted, bound, type Compiled, limited, type Run, type Traits } from "./compiled.ts";
import { compileExpression } from "./expression.ts";
import { type Frame, TOO_MANY_STEPS } from "./frame.ts";
import { MOST_KEYS } from "./key-path.ts";
import { truthOf } from "./logic.ts";
import { sharedPath } from "./shared.ts";
import { asItIs, descend, isContainer, mapMembers, membersOf, selectComputed, selectIndex } from "./steps.ts";
import { selectKey, sliceIndices, unionIndices, withItem, wrongBase } from "./steps.ts";
import { loopScope, type Scope } from "./unit.ts";

type Select = (base: Data, frame: Frame) => Value;

export function compileSelection(node: ExpressionOf<"selection">, scope: Scope): Compiled {
  const unknownMember = checkClosedVariable(node, scope);
  if (unknownMember) return unknownMember;
  let selected = compileExpression(node.base, scope);
  for (const step of node.steps) {
    selected = step.kind === "attribute" ? compileAttribute(step, selected, scope) : compileStep(step, selected, scope);
  }
  return selected;
}

/** A misspelt member of a variable such as `fences` is a fault, not undefined. */
function checkClosedVariable({ base, steps }: ExpressionOf<"selection">, scope: Scope): Compiled | undefined {
  const [step] = steps;
  if (base.kind !== "identifier" || step?.kind !== "key" || scope.variables.get(base.name)) return undefined;
  const { closedVariables, variables } = scope.unit.environment;
  const noun = closedVariables.get(base.name);
  const members = getKey(variables, base.name);
  if (noun === undefined || !isObject(members) || Object.hasOwn(members, step.key)) return undefined;
  const names = Object.keys(members);
  const known = names.length === 0 ? `there are no ${base.name}` : `the ${base.name}: ${names.slice(0, 10).join(", ")}`;
  const hint = didYouMean(step.key, names) ?? known;
  return scope.unit.fault(step, { code: "UNKNOWN_NAME", message: `no ${noun} ${step.key}`, hint });
}

function compileStep(step: PathStep, base: Compiled, scope: Scope): Compiled {
  const take = base.runShallow ? admitShallow : asItIs;

  const deep = (select: Select, operands: Traits[] = []): Compiled =>
    scope.unit.derive(step, [base, ...operands], applied(base.run, select), { stable: base.stable });

  // A step to one member needs nothing else of a subscription, so that stays unread.
  const shallow = (select: Select, operands: Traits[] = []): Compiled => {
    if (!base.runShallow) return deep(select, operands);
    const runs = admitted(applied(base.runShallow, select));
    return scope.unit.derive(step, [base, ...operands], runs.run, runs);
  };

  switch (step.kind) {
    case "key": {
      const { key } = step;
      if (!base.path || base.path.keys.length === MOST_KEYS)
        return shallow((value, frame) => selectKey(value, key, take, frame));
      const path = { element: base.path.element, keys: [...base.path.keys, key] };
      const runs = sharedPath(path, scope.unit.environment);
      return scope.unit.derive(step, [base], runs.run, { ...runs, path });
    }
    case "index":
      return shallow((value) => selectIndex(value, step.index, take));
    case "computed": {
      const selector = compileExpression(step.selector, { ...scope, barsAttributes: "a computed step" });
      const select: Select = (value, frame) => {
        const selected = selector.run(frame);
        return isError(selected) ? selected : selectComputed(value, selected, take, frame);
      };
      return shallow(select, [selector]);
    }
    case "condition": {
      const condition = compileExpression(step.condition, loopScope(scope, base, "a condition step"));
      return deep(selectWhere(condition.run), [bound(condition)]);
    }
    case "descent": {
      const run = applied(base.run, (value, frame) => descend(value, step.member, frame));
      return scope.unit.derive(step, [base], limited(run, [base]));
    }
    default:
      return deep(counted(selectMany(step)));
  }
}

function counted(select: Select): Select {
  return (base, frame) => {
    const selected = select(base, frame);
    return selected !== base && isArray(selected) && !frame.spend(selected.length) ? TOO_MANY_STEPS : selected;
  };
}

function applied(runBase: Run, select: Select): Run {
  return (frame) => {
    const base = runBase(frame);
    return isError(base) ? base : select(base, frame);
  };
}

function selectWhere(condition: Run): Select {
  const holds: Run = (frame) => truthOf(condition(frame));
  return (base, frame) => {
    if (!isContainer(base)) return wrongBase("a condition step", "an array or an object", base);
    const verdicts = mapMembers(base, frame, holds);
    return isError(verdicts) ? verdicts : membersOf(base).filter((_, index) => verdicts[index]);
  };
}

function selectMany(step: Extract<PathStep, { kind: "wildcard" | "slice" | "indexUnion" | "keyUnion" }>): Select {
  switch (step.kind) {
    case "wildcard":
      return (base) => (isContainer(base) ? membersOf(base) : wrongBase("a wildcard", "an array or an object", base));
    case "slice":
      if (step.step === 0) return () => new ErrorValue("the step of a slice cannot be 0");
      return selectItems("a slice", (length) => sliceIndices(step, length));
    case "indexUnion":
      return selectItems("a union of indices", (length) => unionIndices(step.indices, length));
    case "keyUnion": {
      const keys = [...new Set(step.keys)];
      return (base) =>
        isObject(base)
          ? keys.map((key) => getKey(base, key)).filter((value) => value !== undefined)
          : wrongBase("a union of keys", "an object", base);
    }
  }
}

function selectItems(step: string, indicesFor: (length: number) => number[]): Select {
  return (base) =>
    isArray(base) ? indicesFor(base.length).map((index) => base[index]) : wrongBase(step, "an array", base);
}

export function compileSubtemplate(node: ExpressionOf<"subtemplate">, scope: Scope): Compiled {
  const base = compileExpression(node.base, scope);
  const template = compileExpression(node.template, loopScope(scope, base, "a subtemplate"));
  const run = applied(base.run, (value, frame) => {
    if (value === undefined) return undefined;
    return isContainer(value) ? mapMembers(value, frame, template.run) : withItem(frame, value, 0, template.run);
  });
  const operands = [base, bound(template)];
  return scope.unit.derive(node, operands, limited(run, operands));
}
