import { type Data, defineFunction, type FunctionDefinition, type Parameter } from "@geosapl/engine";

type Examples = readonly (readonly [args: string, result: Data])[];

type Define = <const P extends readonly Parameter[]>(
  name: string,
  description: string,
  parameters: P,
  examples: Examples,
  run: FunctionDefinition<P>["run"],
) => FunctionDefinition;

/** A short way to declare a library's small functions, each example by its arguments alone. */
export function definerFor(library: string): Define {
  return (name, description, parameters, examples, run) => {
    const shown = examples.map(([args, result]) => ({ expression: `${library}.${name}(${args})`, result }));
    return defineFunction({ name, description, parameters, examples: shown, run });
  };
}
