import { printable } from "@geosapl/language";
import type { AttributeTrace, ConditionTrace, PolicyTrace, Trace } from "../policy/trace.ts";
import { type Decision, toDecision, type Vote } from "../policy/vote.ts";
import { stringifyJson } from "../values/json.ts";

/** A decision and what is behind it. It shows attribute values, positions among them. */
export interface Explanation extends Decision {
  /** One sentence. */
  reason: string;
  /** That of the error behind the decision, if there is one. */
  code?: string;
  documents: PolicyTrace[];
  attributes: AttributeTrace[];
}

export function toExplanation(vote: Vote, trace: Trace | undefined): Explanation {
  const { documents = [], attributes = [] } = trace ?? {};
  const code = vote.error && { code: vote.error.code };
  return { ...toDecision(vote), reason: reasonFor(vote, documents), ...code, documents, attributes };
}

function reasonFor({ decision, error }: Vote, documents: readonly PolicyTrace[]): string {
  if (error) {
    const failed = withInner(documents).findLast((policy) => policy.error === error.message);
    const cause = failed ? `${label(failed)} failed: ${error.message}` : error.message;
    return decision === "NOT_APPLICABLE" ? `${cause}; the algorithm abstains on errors` : cause;
  }
  const deciders = (policies: readonly PolicyTrace[]): string[] =>
    policies
      .filter((policy) => policy.decision === decision && decision !== "NOT_APPLICABLE")
      .flatMap((policy) => {
        if (policy.kind === "policy") return [label(policy)];
        const inner = deciders(policy.policies);
        return inner.length > 0 ? inner : [`the default of ${label(policy)}`];
      });
  const names = deciders(documents);
  if (names.length > 0) return `decided by ${names.slice(0, 3).join(", ")}${names.length > 3 ? " and others" : ""}`;
  return `no policy applies${nearestMiss(documents)}`;
}

/** The condition that stopped the policy that got furthest. */
function nearestMiss(documents: readonly PolicyTrace[]): string {
  const passed = ({ conditions }: PolicyTrace): number => conditions.filter(({ result }) => result === "true").length;
  for (const policy of withInner(documents).sort((first, second) => passed(second) - passed(first))) {
    const stopper = policy.conditions.find(({ result }) => result === "false");
    if (stopper) return `: in ${label(policy)}, ${stopper.text} is false`;
  }
  return "";
}

function withInner(documents: readonly PolicyTrace[]): PolicyTrace[] {
  return documents.flatMap((document) => [document, ...document.policies]);
}

function label({ kind, name }: PolicyTrace): string {
  return `${kind} "${name}"`;
}

/** An explanation as indented lines for a terminal. */
export function formatExplanation({ decision, reason, documents, attributes }: Explanation): string {
  const lines = [
    `${decision}: ${reason}`,
    ...indented([...documents.flatMap(policyLines), ...attributes.map(attributeLine)]),
  ];
  return lines.map(printable).join("\n");
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function policyLines(policy: PolicyTrace): string[] {
  return [
    `${label(policy)} ${policy.rule} (${policy.file}:${policy.line}): ${policy.decision}`,
    ...indented([...policy.conditions.flatMap(conditionLines), ...policy.policies.flatMap(policyLines)]),
  ];
}

function conditionLines({ result, text, error }: ConditionTrace): string[] {
  return [`${result.padEnd(8)}${text}`, ...(error === undefined ? [] : [`${"".padEnd(8)}${error}`])];
}

function attributeLine({ name, entity, arguments: args, value, error }: AttributeTrace): string {
  const before = entity === undefined ? "" : `${stringifyJson(entity)}.`;
  const list = args.length === 0 ? "" : `(${args.map((argument) => stringifyJson(argument)).join(", ")})`;
  const result =
    error === undefined ? (value === undefined ? "undefined" : stringifyJson(value)) : `an error: ${error}`;
  return `${before}<${name}${list}> is ${result}`;
}
