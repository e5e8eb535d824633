import type { Decision } from "@geosapl/pdp";
import type { Command } from "commander";
import { addDecisionOptions, type DecisionOptions, report, wantsExplanation } from "../decision.ts";
import { type PrettyOptions, prettyOption, printJson } from "../stdout.ts";
import { withPdp } from "../pdp.ts";
import { withRemotePdp } from "../remote.ts";
import { stopSignal } from "../stop.ts";
import { readSubscription } from "../subscription.ts";

export function define(command: Command): void {
  addDecisionOptions(command).addOption(prettyOption()).action(run);
}

async function run(options: DecisionOptions & PrettyOptions): Promise<void> {
  const subscription = await readSubscription(options);
  const signal = stopSignal();
  const print = async (decisions: AsyncIterable<Decision>): Promise<void> => {
    for await (const decision of decisions) {
      const isRead = await printJson(report(decision, options), options);
      if (!isRead) break;
    }
  };
  if (options.remote) {
    await withRemotePdp(options, (pdp) => print(pdp.decide(subscription, { signal })));
  } else {
    await withPdp(options, { watch: true }, (pdp) =>
      print(
        wantsExplanation(options)
          ? pdp.decideExplained(subscription, { signal })
          : pdp.decide(subscription, { signal }),
      ),
    );
  }
  process.exitCode = 0;
}
