import type { ExpressionOf } from "@geosapl/language";
import { withinLimits } from "../values/extent.ts";
import { type Data, ErrorValue, isError, type Json, setKey } from "../values/value.ts";
import { type Compiled, constantPartOf, isConstant, type Run, runAll, traitsOf } from "./compiled.ts";
import { compileAll } from "./expression.ts";
import type { Scope } from "./unit.ts";

export function compileArray(node: ExpressionOf<"array">, scope: Scope): Compiled {
  const members = compileAll(node.items, scope);
  return compileContainer(node, members, scope, (items) => items.filter((item) => item !== undefined));
}

export function compileObject(node: ExpressionOf<"object">, scope: Scope): Compiled {
  const { keys } = node;
  const members = compileAll(node.values, scope);
  const build = (values: Data[]): Json => {
    const object: Record<string, Json> = {};
    for (let index = 0; index < keys.length; index++) {
      const value = values[index];
      if (value !== undefined) setKey(object, keys[index]!, value);
    }
    return object;
  };
  const compiled = compileContainer(node, members, scope, build);
  if (members.every((member) => isConstant(member) && member.value !== undefined)) return compiled;
  const runWhole = building(members, (values) => {
    const lost = values.indexOf(undefined);
    return lost < 0 ? build(values) : new ErrorValue(`the value of ${JSON.stringify(keys[lost])} is undefined`);
  });
  return { ...compiled, runWhole, computedKeys: keys.filter((_, index) => !isConstant(members[index]!)) };
}

function compileContainer(
  node: ExpressionOf<"array" | "object">,
  members: readonly Compiled[],
  scope: Scope,
  build: (members: Data[]) => Json,
): Compiled {
  const run = building(members, build);
  // Measuring the constants now also spares each evaluation a walk through them.
  const parts = members.map(constantPartOf);
  const constants = withinLimits(node.kind === "array" ? parts : build(parts), true, scope.unit.frame);
  return scope.unit.derive(node, members, run, { constantPart: isError(constants) ? undefined : constants });
}

function building(members: readonly Compiled[], build: (members: Data[]) => Json | ErrorValue): Run {
  const runs = members.map(({ run }) => run);
  const { stable } = traitsOf(members);
  return (frame) => {
    const values = runAll(runs, frame);
    return isError(values) ? values : withinLimits(build(values), stable, frame);
  };
}
