import { type AttributeFinder, maskCredentials } from "@geosapl/language";
import { defaultOptionsIn, readOptions } from "../broker/options.ts";
import { PENDING, Site } from "../broker/site.ts";
import type { AttributeDefinition } from "../library/attribute.ts";
import { variablesFor } from "../library/library.ts";
import { type Parameter, parameterAt } from "../library/parameter.ts";
import { ErrorValue, isError, isObject, type JsonObject, messageOf } from "../values/value.ts";
import {
  type Compiled,
  constant,
  constantPartOf,
  Cost,
  isConstant,
  knownInput,
  type Run,
  runAll,
  traitsOf,
  withAllMembers,
} from "./compiled.ts";
import { compileAll, compileExpression } from "./expression.ts";
import { checkCount, resolveName } from "./names.ts";
import { FAULTY, type Scope, type Unit } from "./unit.ts";

export function compileAttribute(node: AttributeFinder, entity: Compiled | undefined, scope: Scope): Compiled {
  const { unit } = scope;
  const args = compileAll(node.args, scope);
  const resolved = resolveName("attributes", node.name, unit);
  if (!resolved) return FAULTY;

  const { fullName, library } = resolved;
  const hasSameForm = (form: AttributeDefinition): boolean => (form.entity === undefined) === (entity === undefined);
  const definition = resolved.definitions.find(hasSameForm);
  if (!definition) {
    const entityName = resolved.definitions[0]?.entity?.name;
    const message = entity ? `${fullName} takes nothing before it` : `${fullName} needs a value before it`;
    const hint = entityName === undefined ? `write <${fullName}> alone` : `write ${entityName}.<${fullName}>`;
    return unit.fault(node.name, { code: "ARGUMENT_COUNT", message, hint });
  }
  const written = writtenOptions(node, scope);
  if (!checkCount(node.name, definition.parameters ?? [], args.length, unit) || !written) return FAULTY;

  const { variables, secrets } = unit.environment;
  const { options, problems } = readOptions(defaultOptionsIn(variables), written);
  for (const { message, hint, severity } of problems) {
    if (severity !== "warning") return unit.invalid(node.options ?? node, message, hint);
    unit.warn(node.options ?? node, { code: "INVALID_EXPRESSION", message, hint });
  }

  // A test's stand-in must get the inputs that the library's own attribute would.
  const declared = resolved.declared.find(hasSameForm) ?? definition;
  const declaredParameters = parametersOf(declared);
  const inputs = (entity ? [entity, ...args] : args).map((input, index) =>
    declaredParameters[index]?.needsAllMembers ? withAllMembers(input, unit.frame) : input,
  );
  const traits = traitsOf(inputs);
  // Either would open a source for each item of a loop.
  const barredIn = scope.barsAttributes ?? (traits.relative ? "a loop whose item it reads" : undefined);
  if (barredIn !== undefined) {
    const message = `an attribute cannot stand in ${barredIn}`;
    unit.warn(node, { code: "INVALID_EXPRESSION", message, hint: "read it into a variable first" });
    return constant(new ErrorValue(message));
  }

  warnOfBadConstants(node, parametersOf(definition), inputs, unit);
  unit.warnOfCall(node, declared.warningsFor, inputs);
  if (library.onLoad) unit.calls.push({ library: library.name, name: declared.name, inputs: inputs.map(knownInput) });
  const constants = inputs.map(constantPartOf);
  const site = new Site(fullName, definition, node.head, {
    options,
    variables: variablesFor(library, variables),
    secrets,
    constants,
  });
  unit.sites.push({ site, library });
  // A stream holds these by their site, and a reload has it take them anew.
  if (node.head || options.fresh) unit.isReusable = false;
  const runs = inputs.map(({ run }) => run);
  const run: Run = (frame) => {
    const values = runAll(runs, frame);
    if (isError(values)) return values;
    if (entity && values[0] === undefined) return new ErrorValue(`${fullName}: the value before it is undefined`);
    const value = frame.attributes.read(site, values, frame, traits.stable);
    if (value === PENDING) frame.waits++;
    frame.trace?.noteAttribute(site, values, value);
    return value;
  };
  return unit.derive(node, inputs, run, { cost: Cost.STREAMING, stable: true });
}

function parametersOf({ entity, parameters = [] }: AttributeDefinition): readonly Parameter[] {
  return entity ? [entity, ...parameters] : parameters;
}

/** A misspelt option would otherwise show only when somebody stands at the door. */
function warnOfBadConstants(
  node: AttributeFinder,
  parameters: readonly Parameter[],
  inputs: readonly Compiled[],
  unit: Unit,
): void {
  const firstArgument = inputs.length - node.args.length;
  inputs.forEach((input, index) => {
    if (!isConstant(input) || isError(input.value)) return;
    const parameter = parameterAt(parameters, index);
    try {
      parameter.read(input.value, true);
    } catch (cause) {
      const message = `this is always an error: ${parameter.name}: ${maskCredentials(messageOf(cause))}`;
      unit.warn(node.args[index - firstArgument] ?? node, { code: "INVALID_EXPRESSION", message });
    }
  });
}

function writtenOptions({ options }: AttributeFinder, scope: Scope): JsonObject | undefined {
  if (!options) return {};
  const compiled = compileExpression(options, scope);
  if (isConstant(compiled) && isObject(compiled.value)) return compiled.value;
  scope.unit.invalid(options, "the options of an attribute must be a constant object");
  return undefined;
}
