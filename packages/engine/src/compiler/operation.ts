import type { ExpressionOf, Operation } from "@geosapl/language";
import { isError } from "../values/value.ts";
import { type Compiled, isConstant, type Run } from "./compiled.ts";
import { compileExpression } from "./expression.ts";
import { type Binary, BINARY, matchWhole, readPattern, UNARY } from "./operators.ts";
import { isScalar, type Requirement, requirementOf } from "./requirement.ts";
import type { Scope } from "./unit.ts";

// Operators give scalars, which nobody can change.
const SCALAR = { stable: true };

export function compileUnary(node: ExpressionOf<"unary">, scope: Scope): Compiled {
  const operand = compileExpression(node.operand, scope);
  const apply = UNARY[node.operator];
  const run: Run = (frame) => {
    const value = operand.run(frame);
    return isError(value) ? value : apply(value);
  };
  return scope.unit.derive(node, [operand], run, SCALAR);
}

export function compileBinary(written: ExpressionOf<"binary">, scope: Scope): Compiled {
  const node = withSingleNeedle(written);
  const first = compileExpression(node.first, scope);
  const operands = [first];
  const rest: { apply: Binary; run: Run }[] = [];
  for (const operation of node.rest) {
    const operand = compileExpression(operation.operand, scope);
    operands.push(operand);
    rest.push({ apply: implementationOf(operation, operand, scope), run: operand.run });
  }
  // `has` looks at keys only, so it leaves the values of a subscription's object unread.
  const runFirst = (node.rest[0]?.operator.startsWith("has") ? first.runShallow : undefined) ?? first.run;

  const run: Run = (frame) => {
    let left = runFirst(frame);
    for (const { apply, run: runRight } of rest) {
      // Even after an error, so that all attributes are asked for at once.
      const right = runRight(frame);
      if (!isError(left)) left = isError(right) ? right : apply(left, right, frame);
    }
    return left;
  };
  const requirement = rest.length === 1 ? requirementOf(node.rest[0]!.operator, first, operands[1]!) : undefined;
  if (!requirement) return scope.unit.derive(node, operands, run, SCALAR);
  const quick =
    requirement.kind === "is"
      ? isAmong(
          requirement,
          operands.find(({ path }) => path)!,
          run,
        )
      : run;
  return scope.unit.derive(node, operands, quick, { ...SCALAR, requires: [requirement] });
}

/** The commonest condition, a path against constants, without the general way for all but containers and errors. */
function isAmong({ values, read }: Requirement, { runShallow = read }: Compiled, general: Run): Run {
  const [only] = values;
  const several = values.length === 1 ? undefined : new Set(values);
  return (frame) => {
    const value = runShallow(frame);
    if (!isScalar(value)) return general(frame);
    return several ? several.has(value) : value === only;
  };
}

/** `[x] all in y` is `x in y`, so an undefined `x` does not leave an empty array, of which anything holds. */
function withSingleNeedle(node: ExpressionOf<"binary">): ExpressionOf<"binary"> {
  const { first } = node;
  const { operator, operand } = node.rest[0]!;
  if (first.kind !== "array" || first.items.length !== 1 || !operator.endsWith(" in")) return node;
  return { ...node, first: first.items[0]!, rest: [{ operator: "in", operand }] };
}

function implementationOf({ operator, operand }: Operation, right: Compiled, { unit }: Scope): Binary {
  if (operator === "=~" && isConstant(right) && typeof right.value === "string") {
    const pattern = readPattern(right.value);
    if (!isError(pattern)) return (text, _, frame) => matchWhole(pattern, text, frame);
    unit.invalid(operand, pattern.message);
  }
  return BINARY[operator];
}
