import { describeAlgorithm, type Diagnostic, type Document, type Expression, type Policy } from "@geosapl/language";
import {
  isSubscriptionElement,
  type PolicySet,
  type SchemaStatement,
  type Span,
  SUBSCRIPTION_ELEMENTS,
  type VariableDefinition,
} from "@geosapl/language";
import { type Compiled, Cost, isConstant, type Run, runAll } from "../compiler/compiled.ts";
import type { Environment } from "../compiler/environment.ts";
import { compileExpression, subscriptionElement } from "../compiler/expression.ts";
import type { Frame } from "../compiler/frame.ts";
import { junction, type Truth, truthOf } from "../compiler/logic.ts";
import { joinRequirements } from "../compiler/requirement.ts";
import { sharedCondition } from "../compiler/shared.ts";
import { type Scope, Unit, Variables } from "../compiler/unit.ts";
import type { AttributeCall } from "../library/call.ts";
import { variablesFor } from "../library/library.ts";
import { isError, isObject, messageOf, type Value } from "../values/value.ts";
import { combine } from "./combining.ts";
import { compileSchema } from "./schema.ts";
import { type Condition, type Heading, type Trace, traceConditions, traceVote } from "./trace.ts";
import { EFFECT_BIT, indeterminate, VOTE, type Vote, type Voter } from "./vote.ts";

export interface CompiledDocument {
  /** Not to be used if there are errors. */
  readonly voter: Voter;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly calls: readonly AttributeCall[];
  /** Whether it may serve again in an environment with identical content, once `carryOver` has been called. */
  readonly isReusable: boolean;
  readonly sites: Unit["sites"];
}

export function compileDocument(
  { source, imports, schemas, element }: Document,
  environment: Environment,
): CompiledDocument {
  const unit = new Unit(source, environment, imports);
  const scope = { unit, variables: new Variables() };
  const guards = compileSchemas(schemas, scope);
  const voter = element.kind === "set" ? compileSet(element, guards, scope) : compilePolicy(element, guards, scope);
  environment.folded?.sweep(source.file);
  const { errors, warnings, calls, isReusable, sites } = unit;
  return { voter, errors, warnings, calls, isReusable, sites };
}

/** Libraries read the files that their settings name once for each object of settings, so they get the new ones. */
export function carryOver({ sites }: CompiledDocument, { variables, secrets }: Environment): void {
  for (const { site, library } of sites) {
    site.settings = { ...site.settings, variables: variablesFor(library, variables), secrets };
  }
}

function compileSet(set: PolicySet, guards: readonly Condition[], scope: Scope): Voter {
  const { unit } = scope;
  for (const definition of set.variables) defineVariable(definition, scope);
  const target = set.target ? [{ span: set.target, compiled: compileTarget(set.target, scope) }] : [];

  const names = new Set<string>();
  const policies = set.policies.map((policy) => {
    const { name } = policy;
    if (names.has(name.text))
      unit.fault(name, { code: "DUPLICATE_NAME", message: `two policies are named "${name.text}"` });
    names.add(name.text);
    return compilePolicy(policy, [], { unit, variables: new Variables(scope.variables) });
  });
  const combined = combine(set.algorithm, policies);
  const heading = { kind: "set", name: set.name.text, rule: describeAlgorithm(set.algorithm) } as const;
  return guarded(unit, set.name, heading, [...guards, ...target], combined);
}

function compilePolicy(policy: Policy, guards: readonly Condition[], scope: Scope): Voter {
  const { unit } = scope;
  const conditions = [...guards];
  for (const statement of policy.body) {
    if (statement.kind === "var") defineVariable(statement, scope);
    else conditions.push({ span: statement, compiled: compileCondition(statement, scope) });
  }
  const voter = { effects: EFFECT_BIT[policy.effect], vote: compileConstraints(policy, scope) };
  const heading = { kind: "policy", name: policy.name.text, rule: policy.effect.toLowerCase() } as const;
  return guarded(unit, policy.name, heading, conditions, voter);
}

/** Votes only where all conditions hold. */
function guarded(
  { source }: Unit,
  span: Span,
  heading: Heading,
  conditions: readonly Condition[],
  { effects, vote }: Voter,
): Voter {
  const operands = conditions.map(({ compiled }) => compiled);
  const holds = junction("&&", operands);
  const voteIf = (truth: Truth, frame: Frame): Vote => {
    if (truth === false) return VOTE.ABSTAIN;
    return truth === true ? vote(frame) : indeterminate(truth, effects);
  };
  const explain = (frame: Frame, trace: Trace): Vote =>
    traceVote(trace, source, span, heading, (entry) =>
      voteIf(traceConditions(entry, source, conditions, frame), frame),
    );
  return {
    effects,
    requires: joinRequirements("&&", operands),
    vote: (frame) => (frame.trace ? explain(frame, frame.trace) : voteIf(holds(frame), frame)),
  };
}

function compileConstraints({ effect, obligations, advice, transformation }: Policy, scope: Scope): Voter["vote"] {
  const unconstrained = VOTE[effect];
  const nodes = [...obligations, ...advice, ...(transformation ? [transformation] : [])];
  if (nodes.length === 0) return () => unconstrained;

  const runs = nodes.map((node) => compileConstraint(node, scope).run);
  return (frame: Frame): Vote => {
    const values = runAll(runs, frame);
    if (isError(values)) return indeterminate(values, unconstrained.effects);
    return {
      ...unconstrained,
      obligations: values.splice(0, obligations.length).filter((value) => value !== undefined),
      advice: values.splice(0, advice.length).filter((value) => value !== undefined),
      resource: values[0],
    };
  };
}

function compileConstraint(node: Expression, scope: Scope): Compiled {
  const { unit } = scope;
  const strays = unit.strayRelatives.length;
  const compiled = compileExpression(node, scope);
  if (!isConstant(compiled)) return compiled;
  if (unit.strayRelatives.length > strays) return refuseStrayRelative(unit);
  return isError(compiled.value) ? unit.invalid(node, `this is always an error: ${compiled.value.message}`) : compiled;
}

function compileTarget(node: Expression, scope: Scope): Compiled {
  const { unit } = scope;
  const strays = unit.strayRelatives.length;
  const compiled = compileExpression(node, scope);
  if (unit.strayRelatives.length > strays) return refuseStrayRelative(unit);
  if (compiled.cost === Cost.STREAMING) {
    return unit.invalid(node, "the target of a set cannot read an attribute", "make it a condition of the policies");
  }
  const failure = constantFailure(compiled);
  return failure === undefined ? compiled : unit.invalid(node, failure);
}

function compileCondition(node: Expression, scope: Scope): Compiled {
  const compiled = sharedCondition(node, scope);
  const failure = constantFailure(compiled);
  if (failure !== undefined) scope.unit.warn(node, { code: "INVALID_EXPRESSION", message: failure });
  return compiled;
}

function constantFailure(condition: Compiled): string | undefined {
  const truth = isConstant(condition) && truthOf(condition.value);
  return isError(truth) ? `this is always an error: ${truth.message}` : undefined;
}

function refuseStrayRelative(unit: Unit): Compiled {
  const hint = "they have a value only in a condition step, a subtemplate or a filter";
  return unit.invalid(unit.strayRelatives.at(-1)!, "@ and # mean nothing here", hint);
}

function defineVariable({ name, value }: VariableDefinition, scope: Scope): void {
  const { unit, variables } = scope;
  if (variables.get(name.text)) {
    unit.fault(name, { code: "DUPLICATE_NAME", message: `the variable ${name.text} is already defined` });
  }
  if (isSubscriptionElement(name.text)) {
    const message = `this variable is ignored: ${name.text} always means that of the subscription`;
    unit.warn(name, { code: "DUPLICATE_NAME", message, hint: "give it another name" });
  }
  const compiled = compileExpression(value, scope);
  if (isConstant(compiled)) {
    variables.set(name.text, compiled);
    return;
  }
  const { run, runShallow, runWhole, constantPart, path, requires } = compiled;
  variables.set(
    name.text,
    unit.derive(name, [compiled], once(run), {
      constantPart,
      path,
      requires,
      runShallow: runShallow && once(runShallow),
      runWhole: runWhole && once(runWhole),
    }),
  );
}

/** Evaluates on first use in an evaluation, and only then. */
function once(run: Run): Run {
  let frameId = 0;
  let value: Value;
  let waits = 0;
  return (frame) => {
    if (frame.id === frameId) {
      frame.waits += waits;
    } else {
      const before = frame.waits;
      value = run(frame);
      waits = Math.sign(frame.waits - before);
      frameId = frame.id;
    }
    return value;
  };
}

/** An element must match one of its enforced schemas. */
function compileSchemas(statements: readonly SchemaStatement[], scope: Scope): Condition[] {
  const { unit } = scope;
  return SUBSCRIPTION_ELEMENTS.flatMap((name) => {
    const enforced = statements.filter((statement) => statement.enforced && statement.element === name);
    if (enforced.length === 0) return [];
    const element = subscriptionElement(name);
    const checks = enforced.map(({ schema }) => {
      const compiled = compileExpression(schema, scope);
      if (!isConstant(compiled) || !isObject(compiled.value)) {
        return unit.invalid(schema, "an enforced schema must be a constant object");
      }
      try {
        const validate = compileSchema(compiled.value, unit.environment);
        return unit.derive(schema, [element], (frame) => {
          const value = element.run(frame);
          return isError(value) ? value : validate(value, frame);
        });
      } catch (cause) {
        return unit.invalid(schema, `invalid schema: ${messageOf(cause)}`);
      }
    });
    const span = enforced[0]!;
    return [{ span, compiled: unit.derive(span, checks, junction("||", checks)) }];
  });
}
