import type { Command } from "commander";
import { addDecisionOptions, decideOnce, type DecisionOptions } from "../decision.ts";
import { type PrettyOptions, prettyOption, printJson } from "../stdout.ts";
import { readSubscription } from "../subscription.ts";

export function define(command: Command): void {
  addDecisionOptions(command).addOption(prettyOption()).action(run);
}

async function run(options: DecisionOptions & PrettyOptions): Promise<void> {
  const subscription = await readSubscription(options);
  await printJson(await decideOnce(subscription, options), options);
  process.exitCode = 0;
}
