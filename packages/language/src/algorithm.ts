export const VOTING_MODES = [
  "PRIORITY_DENY",
  "PRIORITY_PERMIT",
  "PRIORITY_SUSPEND",
  "UNANIMOUS",
  "UNANIMOUS_STRICT",
  "UNIQUE",
  "FIRST",
] as const;
export const DEFAULT_DECISIONS = ["DENY", "PERMIT", "SUSPEND", "ABSTAIN"] as const;
export const ERROR_HANDLINGS = ["ABSTAIN", "PROPAGATE"] as const;

/** A combining algorithm, spelt as in pdp.json. */
export interface Algorithm {
  readonly votingMode: (typeof VOTING_MODES)[number];
  readonly defaultDecision: (typeof DEFAULT_DECISIONS)[number];
  readonly errorHandling: (typeof ERROR_HANDLINGS)[number];
}

/** The names from before SAPL 4. */
export const OLDER_ALGORITHMS: ReadonlyMap<string, Algorithm> = new Map([
  ["DENY_OVERRIDES", { votingMode: "PRIORITY_DENY", defaultDecision: "ABSTAIN", errorHandling: "PROPAGATE" }],
  ["PERMIT_OVERRIDES", { votingMode: "PRIORITY_PERMIT", defaultDecision: "ABSTAIN", errorHandling: "PROPAGATE" }],
  ["PERMIT_UNLESS_DENY", { votingMode: "PRIORITY_DENY", defaultDecision: "PERMIT", errorHandling: "ABSTAIN" }],
  ["DENY_UNLESS_PERMIT", { votingMode: "PRIORITY_PERMIT", defaultDecision: "DENY", errorHandling: "ABSTAIN" }],
  ["FIRST_APPLICABLE", { votingMode: "FIRST", defaultDecision: "ABSTAIN", errorHandling: "PROPAGATE" }],
  ["ONLY_ONE_APPLICABLE", { votingMode: "UNIQUE", defaultDecision: "ABSTAIN", errorHandling: "PROPAGATE" }],
]);

/** Looks up `deny-overrides` or `DENY_OVERRIDES` and their kin. */
export function olderAlgorithm(name: string): Algorithm | undefined {
  return OLDER_ALGORITHMS.get(name.toUpperCase().replaceAll("-", "_"));
}

/** The algorithm as a policy set writes it. */
export function describeAlgorithm({ votingMode, defaultDecision, errorHandling }: Algorithm): string {
  return `${votingMode.replace("_", " ")} or ${defaultDecision} errors ${errorHandling}`.toLowerCase();
}
