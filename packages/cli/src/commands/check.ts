import type { Decision } from "@geosapl/pdp";
import type { Command } from "commander";
import { addDecisionOptions, decideOnce, type DecisionOptions } from "../decision.ts";
import { readSubscription } from "../subscription.ts";

const EXIT_CODES = { PERMIT: 0, DENY: 2, NOT_APPLICABLE: 3, INDETERMINATE: 4, SUSPEND: 5 } as const;

const HELP = `
Exit codes:
  0  PERMIT
  1  an error, with a message on stderr
  2  DENY
  3  NOT_APPLICABLE
  4  INDETERMINATE, or a PERMIT with obligations or a replaced resource
  5  SUSPEND`;

export function define(command: Command): void {
  addDecisionOptions(command).addHelpText("after", HELP).action(run);
}

async function run(options: DecisionOptions): Promise<void> {
  const subscription = await readSubscription(options);
  const decision = await decideOnce(subscription, options);
  process.exitCode = exitCodeOf(decision);
}

function exitCodeOf({ decision, obligations, resource }: Decision): number {
  // A caller who sees only a number cannot meet a constraint. Advice may be ignored.
  const isConstrained = obligations !== undefined || resource !== undefined;
  return EXIT_CODES[decision === "PERMIT" && isConstrained ? "INDETERMINATE" : decision];
}
