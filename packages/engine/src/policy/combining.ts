import type { Algorithm, Effect } from "@geosapl/language";
import type { Frame } from "../compiler/frame.ts";
import { equals } from "../values/equality.ts";
import { ErrorValue } from "../values/value.ts";
import { indexVoters } from "./policy-index.ts";
import { EFFECT_BIT, indeterminate, sameDecision, VOTE, type Vote, type Voter } from "./vote.ts";

/** Resolves two or more votes, none of them NOT_APPLICABLE, whatever their order. */
type Resolve = (votes: readonly Vote[]) => Vote;

export function combine({ votingMode, defaultDecision, errorHandling }: Algorithm, voters: readonly Voter[]): Voter {
  const defaultEffect = EFFECT_BIT[defaultDecision];
  const byDefault = VOTE[defaultDecision];
  const poll = votingMode === "FIRST" ? pollInOrder(voters, defaultEffect) : pollAll(voters, RESOLVE[votingMode]);
  return {
    effects: effectsOf(voters) | defaultEffect,
    vote(frame) {
      const vote = poll(frame);
      if (vote === undefined) return byDefault;
      // The default does not stand in for an error.
      const abstains = vote.decision === "INDETERMINATE" && errorHandling === "ABSTAIN";
      return abstains ? { ...VOTE.ABSTAIN, error: vote.error } : vote;
    },
  };
}

function effectsOf(parts: readonly { readonly effects: number }[]): number {
  return parts.reduce((all, { effects }) => all | effects, 0);
}

function pollInOrder(voters: readonly Voter[], defaultEffect: number): (frame: Frame) => Vote | undefined {
  const candidates = indexVoters(voters);
  return (frame) => {
    for (const index of candidates(frame)) {
      const vote = voters[index]!.vote(frame);
      if (vote.decision === "NOT_APPLICABLE") continue;
      if (vote.decision !== "INDETERMINATE") return vote;
      // Without the error, the turn might have passed to any later policy, or to the default.
      return { ...vote, effects: effectsOf(voters.slice(index)) | defaultEffect };
    }
    return undefined;
  };
}

function pollAll(voters: readonly Voter[], resolve: Resolve): (frame: Frame) => Vote | undefined {
  const candidates = indexVoters(voters);
  return (frame) => {
    const positions = candidates(frame);
    let only: Vote | undefined;
    let several: Vote[] | undefined;
    for (let index = 0; index < positions.length; index++) {
      const vote = voters[positions[index]!]!.vote(frame);
      if (vote.decision === "NOT_APPLICABLE") continue;
      if (only) (several ??= [only]).push(vote);
      else only = vote;
    }
    return several ? resolve(several) : only;
  };
}

function failure(votes: readonly Vote[], reason: string): Vote {
  return indeterminate(votes.find(({ error }) => error)?.error ?? new ErrorValue(reason), effectsOf(votes));
}

/** Joins votes of one effect. */
function merge(votes: readonly Vote[]): Vote {
  const resource = votes.find((vote) => vote.resource !== undefined)?.resource;
  if (votes.some((vote) => vote.resource !== undefined && !equals(vote.resource, resource))) {
    return failure(votes, "two policies transform the resource in different ways");
  }
  const obligations = votes.flatMap((vote) => vote.obligations);
  return { ...votes[0]!, obligations, advice: votes.flatMap((vote) => vote.advice), resource };
}

/** An error is critical if it might have been the first effect of the ranking. Any other yields to a real vote. */
function priority(...ranking: [Effect, Effect, Effect]): Resolve {
  const critical = EFFECT_BIT[ranking[0]];
  return (votes) => {
    const blocker = votes.find(({ decision, effects }) => decision === "INDETERMINATE" && (effects & critical) !== 0);
    if (blocker) return { ...blocker, effects: effectsOf(votes) };
    const winner = ranking.find((effect) => votes.some(({ decision }) => decision === effect));
    return winner ? merge(votes.filter(({ decision }) => decision === winner)) : failure(votes, "every policy failed");
  };
}

function allAgree(votes: readonly Vote[], agree: (first: Vote, other: Vote) => boolean): boolean {
  return votes.every((vote) => vote.decision !== "INDETERMINATE" && agree(votes[0]!, vote));
}

const RESOLVE: Record<Exclude<Algorithm["votingMode"], "FIRST">, Resolve> = {
  PRIORITY_DENY: priority("DENY", "SUSPEND", "PERMIT"),
  PRIORITY_PERMIT: priority("PERMIT", "SUSPEND", "DENY"),
  PRIORITY_SUSPEND: priority("SUSPEND", "DENY", "PERMIT"),
  UNANIMOUS: (votes) =>
    allAgree(votes, (first, other) => first.decision === other.decision)
      ? merge(votes)
      : failure(votes, "the policies are not unanimous"),
  UNANIMOUS_STRICT: (votes) =>
    allAgree(votes, sameDecision) ? votes[0]! : failure(votes, "the policies do not give the very same decision"),
  UNIQUE: (votes) => failure(votes, `${votes.length} policies apply, where only one may`),
};
