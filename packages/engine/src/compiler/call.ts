import type { Name } from "@geosapl/language";
import type { PureCall } from "../call-memory.ts";
import { codeOf } from "../errors.ts";
import { gatherRest, hasRest, type Parameter, parameterAt } from "../library/parameter.ts";
import { LIMITS } from "../limits.ts";
import { copyValue, isOrdinary } from "../values/admit.ts";
import { withinLimits } from "../values/extent.ts";
import { type Data, ErrorValue, isError, isObject, messageOf, type Value } from "../values/value.ts";
import { type Compiled, Cost, isConstant, type Run, runAll, traitsOf, withAllMembers } from "./compiled.ts";
import type { Frame } from "./frame.ts";
import { checkCount, resolveName } from "./names.ts";
import { FAULTY, type Scope } from "./unit.ts";

/** Gives an argument as its parameter reads it, or an error value. */
type ReadArgument = (frame: Frame) => unknown;

/** The same, from the argument's value. */
type Convert = (value: Value, stable: boolean) => unknown;

const OUT_OF_TIME = new ErrorValue(`the functions of the evaluation took more than ${LIMITS.functionMs} ms`);

/** Keeping a result costs about a microsecond and some hundred bytes, which most built-in calls are not worth. */
const LEAST_KEPT_MS = 0.02;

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
  const converters = args.map((argument, index) =>
    argumentConverter(argument, parameterAt(parameters, index), `${fullName}: argument ${index + 1}`),
  );
  const readers = args.map((argument, index) =>
    argumentReader(argument, parameterAt(parameters, index), converters[index]!),
  );

  const takesErrors = args.map((_, index) => parameterAt(parameters, index).takesErrors);
  const { cost, stable } = traitsOf(args);
  const own = (result: unknown, frame: Frame): Value => {
    if (typeof result === "boolean") return result;
    return library.returnsOwnedJson
      ? withinLimits(result as Value, stable || frame.ownsSubscription, frame)
      : ownResult(result);
  };
  const failure = (cause: unknown): ErrorValue => new ErrorValue(`${fullName}: ${messageOf(cause)}`, codeOf(cause));
  const apply = (values: unknown[], frame: Frame): Value => {
    try {
      return own(definition.run.apply(frame, gatherRest(parameters, values)), frame);
    } catch (cause) {
      return failure(cause);
    }
  };

  // A user's function that does not say so may read a list that changes, and an old answer would be a wrong PERMIT.
  const isPure = !definition.volatile && (definition.pure ?? library.hasPureFunctions ?? false);
  // One that makes up for errors must see them.
  const recalled =
    isPure && !takesErrors.includes(true)
      ? recalling(args, {
          definition,
          leastMs: definition.pure ? 0 : LEAST_KEPT_MS,
          isForeign: args.map((argument) => !argument.stable),
          compute(inputs, frame) {
            const values = inputs.map((input, index) => converters[index]!(input, true));
            return values.find(isError) ?? apply(values, frame);
          },
        })
      : undefined;

  const general: Run = (frame) => {
    if (frame.recalls && recalled) return recalled(frame);
    const values: unknown[] = [];
    let error: ErrorValue | undefined;
    const { waits } = frame;
    for (let index = 0; index < readers.length; index++) {
      const value = readers[index]!(frame);
      // Neither a value that is still to come nor a spent budget is a failure that a function may make up for.
      if (isError(value) && (!takesErrors[index] || frame.waits !== waits || isExhausted(frame))) error ??= value;
      values.push(value);
    }
    return error ?? apply(values, frame);
  };

  // Predicates take two arguments, and need no list of them.
  const [readFirst, readSecond] = readers;
  const withTwo: Run = (frame) => {
    if (frame.recalls && recalled) return recalled(frame);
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
  if (cost === Cost.CONSTANT && !isPure && !isVolatile) unit.isReusable = false;
  return unit.derive(name, args, loop ? timed(run) : run, isVolatile ? { cost: Cost.PURE } : undefined);
}

function recalling(args: readonly Compiled[], call: PureCall): Run {
  const runs = args.map(({ run }) => run);
  return (frame) => {
    const inputs = runAll(runs, frame);
    return isError(inputs) ? inputs : frame.attributes.recall!(call, inputs, frame);
  };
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

function argumentConverter(argument: Compiled, parameter: Parameter, place: string): Convert {
  const read: Convert = (value, stable) => {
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
  const readUnchecked = argument.path && parameter.read.unchecked;
  if (!readUnchecked) return read;
  // A stream's own point is read anew sooner than its shape is kept.
  return (value, stable) => (stable && isObject(value) ? readUnchecked(value) : undefined) ?? read(value, stable);
}

function argumentReader(argument: Compiled, parameter: Parameter, read: Convert): ReadArgument {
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
