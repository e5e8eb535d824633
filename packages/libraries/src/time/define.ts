import { type Arguments, type Data, defineFunction, type FunctionDefinition, type Parameter } from "@geosapl/engine";

/** Declares a function whose one example is a call with plain arguments. */
export function timeFunction<const P extends readonly Parameter[]>(
  name: string,
  description: string,
  parameters: P,
  [inputs, result]: readonly [inputs: readonly (string | number)[], result: Data],
  run: (...args: Arguments<P>) => unknown,
): FunctionDefinition {
  const expression = `time.${name}(${inputs.map((input) => JSON.stringify(input)).join(", ")})`;
  return defineFunction({ name, description, parameters, examples: [{ expression, result }], run });
}
