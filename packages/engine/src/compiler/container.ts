import type { ExpressionOf } from "@geosapl/language";
import { withinLimits } from "../values/extent.ts";
import { type Data, isError, type Json, setKey } from "../values/value.ts";
import { type Compiled, constantPartOf, type Run, runAll, traitsOf } from "./compiled.ts";
import { compileAll } from "./expression.ts";
import type { Scope } from "./unit.ts";

export function compileArray(node: ExpressionOf<"array">, scope: Scope): Compiled {
  return compileContainer(node, scope, (items) => items.filter((item) => item !== undefined));
}

export function compileObject(node: ExpressionOf<"object">, scope: Scope): Compiled {
  const { keys } = node;
  return compileContainer(node, scope, (values) => {
    const object: Record<string, Json> = {};
    for (let index = 0; index < keys.length; index++) {
      const value = values[index];
      if (value !== undefined) setKey(object, keys[index]!, value);
    }
    return object;
  });
}

function compileContainer(
  node: ExpressionOf<"array" | "object">,
  scope: Scope,
  build: (members: Data[]) => Json,
): Compiled {
  const members = compileAll(node.kind === "array" ? node.items : node.values, scope);
  const runs = members.map(({ run }) => run);
  const { stable } = traitsOf(members);
  const run: Run = (frame) => {
    const values = runAll(runs, frame);
    return isError(values) ? values : withinLimits(build(values), stable, frame);
  };
  // Measuring the constants now also spares each evaluation a walk through them.
  const parts = members.map(constantPartOf);
  const constants = withinLimits(node.kind === "array" ? parts : build(parts), true, scope.unit.frame);
  return scope.unit.derive(node, members, run, { constantPart: isError(constants) ? undefined : constants });
}
