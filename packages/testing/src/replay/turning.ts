import type { ConditionTrace, PolicyTrace } from "@geosapl/engine";

/** A condition whose new result came with a new decision. */
export interface TurningCondition extends ConditionTrace {
  readonly policy: string;
  readonly file: string;
}

/** The conditions that turned between two evaluations, in the policies whose votes did. */
export function turningConditions(before: readonly PolicyTrace[], after: readonly PolicyTrace[]): TurningCondition[] {
  const earlier = new Map(flatten(before).map((policy) => [keyOf(policy), policy]));
  const turned = flatten(after).flatMap((policy) => {
    const old = earlier.get(keyOf(policy));
    // A policy that a set has only now reached has turned nothing unless it votes.
    if (policy.decision === (old?.decision ?? "NOT_APPLICABLE")) return [];
    return policy.conditions.flatMap((condition, index) => {
      const was = old?.conditions[index]?.result ?? "skipped";
      if (condition.result === "skipped" || condition.result === was) return [];
      return [{ wasSkipped: was === "skipped", condition: { policy: policy.name, file: policy.file, ...condition } }];
    });
  });
  // One that was skipped may have had its result all along, unless it is what stops the policy now.
  const certain = turned.filter(({ wasSkipped, condition }) => !wasSkipped || condition.result !== "true");
  return (certain.length > 0 ? certain : turned).map(({ condition }) => condition);
}

function flatten(documents: readonly PolicyTrace[]): PolicyTrace[] {
  return documents.flatMap((document) => [document, ...document.policies]);
}

function keyOf({ file, line, name }: PolicyTrace): string {
  return `${file}:${line}:${name}`;
}
