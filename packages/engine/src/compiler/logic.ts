import type { ExpressionOf, LogicalOperator } from "@geosapl/language";
import { describeType, ErrorValue, isError, type Value } from "../values/value.ts";
import { type Compiled, constant, Cost, isConstant, type Run } from "./compiled.ts";
import { compileAll } from "./expression.ts";
import type { Frame } from "./frame.ts";
import { joinRequirements } from "./requirement.ts";
import type { Scope } from "./unit.ts";

export type Truth = boolean | ErrorValue;

/** In Kleene's logic, anything but true and false is unknown. */
export function truthOf(value: Value): Truth {
  if (typeof value === "boolean" || isError(value)) return value;
  return new ErrorValue(`expected true or false, got ${describeType(value)}`);
}

export function compileLogical(node: ExpressionOf<"logical">, scope: Scope): Compiled {
  const operands = compileAll(node.operands, scope);
  const dominant = node.operator.startsWith("|");
  if (operands.some((operand) => isConstant(operand) && operand.value === dominant)) return constant(dominant);
  const requires = joinRequirements(node.operator, operands);
  return scope.unit.derive(node, operands, junction(node.operator, operands), { stable: true, requires });
}

/** Joins operands, the cheaper ones first. The dominant value wins over an unknown one wherever it stands. */
export function junction(
  operator: LogicalOperator,
  operands: readonly Pick<Compiled, "run" | "cost">[],
): (frame: Frame) => Truth {
  const dominant = operator.startsWith("|");
  const sorted = operands.toSorted((first, second) => first.cost - second.cost);
  const runs: Run[] = sorted.map(({ run }) => run);
  // From here on, an eager operator asks for all its attributes at once.
  const isEager = operator.length === 1;
  const inTurn = isEager ? sorted.filter(({ cost }) => cost !== Cost.STREAMING).length : runs.length;

  return (frame) => {
    const { waits } = frame;
    let result: Truth = !dominant;
    for (let index = 0; index < runs.length; index++) {
      const value = runs[index]!(frame);
      if (value === dominant) result = dominant;
      else if (value !== !dominant && result === !dominant) result = truthOf(value);
      if (index < inTurn && (result === dominant || frame.waits !== waits)) break;
    }
    return result;
  };
}
