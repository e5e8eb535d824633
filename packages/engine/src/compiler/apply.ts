import type { BinaryOperator, UnaryOperator } from "@geosapl/language";
import { NO_ATTRIBUTES } from "../broker/site.ts";
import type { Data, Value } from "../values/value.ts";
import { Frame } from "./frame.ts";
import { BINARY, UNARY } from "./operators.ts";

/** What a policy would compute from these operands, for tools that reason about policies. */
export function applyBinary(operator: BinaryOperator, left: Data, right: Data): Value {
  return BINARY[operator](left, right, new Frame({}, true, NO_ATTRIBUTES, undefined));
}

export function applyUnary(operator: UnaryOperator, operand: Data): Value {
  return UNARY[operator](operand);
}
