import type { Name } from "@geosapl/language";
import { codeOf } from "../errors.ts";
import { gatherRest, hasRest, type Parameter, parameterAt } from "../library/parameter.ts";
import { LIMITS } from "../limits.ts";
import { copyValue, isOrdinary } from "../values/admit.ts";
import { withinLimits } from "../values/extent.ts";
import { type Data, ErrorValue, isError, messageOf, type Value } from "../values/value.ts";
import { type Compiled, Cost, isConstant, type Run, traitsOf, withAllMembers } from "./compiled.ts";
import type { Frame } from "./frame.ts";
import { checkCount, resolveName } from "./names.ts";
import { FAULTY, type Scope } from "./unit.ts";

/** Gives an argument as its parameter reads it, or an error value. */
type ReadArgument = (frame: Frame) => unknown;

const OUT_OF_TIME = new ErrorValue(`the functions of the evaluation took more than ${LIMITS.functionMs} ms`);

export function compileCall(name: Name, written: readonly Compiled[], { unit, loop }: Scope): Compiled {
  const resolved = resolveName("functions", name, unit);
  const definition = resolved?.definitions[0];
  if (!resolved || !definition || !checkCount(name, definition.parameters, written.length, unit)) return FAULTY;

  const { fullName, library } = resolved;
  const { parameters } = definition;
  const [declared = definition] = resolved.declared;
  const args = written.map((argument, index) =>
    declared.parameters[index]?.needsAllMembers ? withAllMembers(argument, unit.frame) : argument,
  );
  unit.warnOfCall(name, declared.warningsFor, args);
  const readers = args.map((argument, index) =>
    argumentReader(argument, parameterAt(parameters, index), `${fullName}: argument ${index + 1}`),
  );

  const takesErrors = args.map((_, index) => parameterAt(parameters, index).takesErrors);
  const { cost, stable } = traitsOf(args);
  const own = (result: unknown, frame: Frame): Value => {
    if (typeof result === "boolean") return result;
    return library.returnsOwnedJson ? withinLimits(result as Value, stable, frame) : ownResult(result);
  };
  const failure = (cause: unknown): ErrorValue => new ErrorValue(`${fullName}: ${messageOf(cause)}`, codeOf(cause));

  const general: Run = (frame) => {
    const values: unknown[] = [];
    let error: ErrorValue | undefined;
    const { waits } = frame;
    for (let index = 0; index < readers.length; index++) {
      const value = readers[index]!(frame);
      // Neither a value that is still to come nor a spent budget is a failure that a function may make up for.
      if (isError(value) && (!takesErrors[index] || frame.waits !== waits || isExhausted(frame))) error ??= value;
      values.push(value);
    }
    if (error) return error;
    try {
      return own(definition.run.apply(frame, gatherRest(parameters, values)), frame);
    } catch (cause) {
      return failure(cause);
    }
  };

  // Predicates take two arguments, and need no list of them.
  const [readFirst, readSecond] = readers;
  const withTwo: Run = (frame) => {
    const first = readFirst!(frame);
    const second = readSecond!(frame);
    if (isError(first)) return first;
    if (isError(second)) return second;
    try {
      return own(definition.run.call(frame, first, second), frame);
    } catch (cause) {
      return failure(cause);
    }
  };

  const run = args.length === 2 && !hasRest(parameters) && !takesErrors.includes(true) ? withTwo : general;
  const isVolatile = definition.volatile && cost === Cost.CONSTANT;
  return unit.derive(name, args, loop ? timed(run) : run, isVolatile ? { cost: Cost.PURE } : undefined);
}

function isExhausted(frame: Frame): boolean {
  return frame.isSpent || frame.functionMsLeft <= 0;
}

/** A loop lets a request choose how often a function runs, and on how much. Other calls are spared the clock's cost. */
function timed(run: Run): Run {
  return (frame) => {
    const left = frame.functionMsLeft;
    if (left <= 0) return OUT_OF_TIME;
    const start = performance.now();
    const result = run(frame);
    // From `left`, so that what inner calls have charged does not count twice.
    frame.functionMsLeft = Math.min(frame.functionMsLeft, left - (performance.now() - start));
    return result;
  };
}

function argumentReader(argument: Compiled, parameter: Parameter, place: string): ReadArgument {
  const read = (value: Value, stable: boolean): unknown => {
    if (isError(value)) return value;
    try {
      return parameter.read(value, stable);
    } catch (cause) {
      return new ErrorValue(`${place}: ${messageOf(cause)}`, "BAD_ARGUMENT");
    }
  };
  if (isConstant(argument)) {
    const prepared = read(argument.value, true);
    return () => prepared;
  }
  const { run, runShallow, stable } = argument;
  const general: ReadArgument = (frame) => read(run(frame), stable || frame.ownsSubscription);
  const readUnchecked = parameter.read.unchecked;
  if (!argument.path || !runShallow || !readUnchecked) return general;
  return (frame) => {
    const value = runShallow(frame);
    return (
      (typeof value === "object" && value && isOrdinary(value) ? readUnchecked(value) : undefined) ?? general(frame)
    );
  };
}

function ownResult(result: unknown): Data {
  if (result instanceof Promise) {
    // Its rejection would otherwise end the process.
    result.catch(() => undefined);
    throw new Error("a function must answer at once; use an attribute to wait for something");
  }
  const value = copyValue(result);
  if (isError(value)) throw new Error(value.message);
  return value;
}
