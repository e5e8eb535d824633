import { type Decision, type Explanation, formatExplanation, stringifyJson, type Subscription } from "@geosapl/pdp";
import type { Command } from "commander";
import { addBundleOptions } from "./bundle-options.ts";
import { printNote } from "./stderr.ts";
import { addPdpOptions, type PdpOptions, withPdp } from "./pdp.ts";
import { addRemoteOptions, type RemoteOptions, withRemotePdp } from "./remote.ts";
import { addSubscriptionOptions, type SubscriptionOptions } from "./subscription.ts";

/** What `decide`, `decide-once` and `check` share. */
export interface DecisionOptions extends PdpOptions, RemoteOptions, SubscriptionOptions {
  readonly explain?: true;
  readonly trace?: true;
  readonly textReport?: true;
  readonly jsonReport?: true;
}

export function addDecisionOptions(command: Command): Command {
  addSubscriptionOptions(addBundleOptions(addPdpOptions(command)))
    .option("--explain", "say why, on stderr")
    .option("--trace", "the same as --explain")
    .option("--text-report", "the same as --explain")
    .option("--json-report", "say why as one line of JSON, on stderr");
  return addRemoteOptions(command).hook("preAction", () => {
    const { remote, library: [file] = [] } = command.opts<DecisionOptions>();
    if (remote && file !== undefined) {
      throw new Error(`--library ${file} cannot be used with --remote: give it to the server, which runs the policies`);
    }
  });
}

function wantsText({ explain, trace, textReport }: DecisionOptions): boolean {
  return explain ?? trace ?? textReport ?? false;
}

export function wantsExplanation(options: DecisionOptions): boolean {
  return options.jsonReport ?? wantsText(options);
}

/** Evaluates once, so that an explanation is that of the very decision. */
export async function decideOnce(subscription: Subscription, options: DecisionOptions): Promise<Decision> {
  if (options.remote) return withRemotePdp(options, (pdp) => pdp.decideOnce(subscription));
  return withPdp(options, { watch: false }, async (pdp) =>
    report(await (wantsExplanation(options) ? pdp.explain(subscription) : pdp.decideOnce(subscription)), options),
  );
}

/** Writes the explanation, if there is one, to stderr, and gives the decision without it. */
export function report(result: Decision | Explanation, options: DecisionOptions): Decision {
  if (!("reason" in result)) return result;
  if (wantsText(options)) printNote(formatExplanation(result));
  if (options.jsonReport) printNote(stringifyJson(result));
  const { decision, obligations, advice, resource } = result;
  return { decision, obligations, advice, resource };
}
