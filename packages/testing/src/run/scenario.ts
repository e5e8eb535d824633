import { type JsonObject, messageOf, type PolicyTrace } from "@geosapl/engine";
import { PolicyError } from "@geosapl/language";
import { openSandbox } from "@geosapl/pdp/internal";
import type { Outcome, SuiteOptions } from "../results.ts";
import type { ScenarioNode } from "../syntax/tree.ts";
import { arrange } from "./arrange.ts";
import { withDeviceNotes } from "./device-notes.ts";
import { checkCount } from "./expectations.ts";
import { Mocks } from "./mocks.ts";
import { type Evaluations, Player } from "./player.ts";
import type { Project } from "./project.ts";
import { Stop } from "./stop.ts";

/** A Monday at noon. */
export const DEFAULT_START_MS = Date.UTC(2026, 0, 5, 12);

export interface Setup {
  readonly file: string;
  readonly project: Project;
  readonly libraries: SuiteOptions["libraries"];
  readonly onEvaluation: ((documents: readonly PolicyTrace[]) => void) | undefined;
}

/** Never rejects. */
export async function runScenario(scenario: ScenarioNode, setup: Setup): Promise<Outcome> {
  const { file } = setup;
  try {
    await perform(scenario, setup);
    return { status: "passed" };
  } catch (cause) {
    if (cause instanceof Stop) return { status: cause.status, failure: { file, ...cause.failure } };
    const place = (cause instanceof PolicyError ? cause.diagnostics[0] : undefined) ?? { file, line: scenario.line };
    return { status: "error", failure: { file: place.file, line: place.line, message: messageOf(cause) } };
  }
}

async function perform(scenario: ScenarioNode, { file, project, libraries, onEvaluation }: Setup): Promise<void> {
  const { given } = scenario;
  const { content, uncombined } = await arrange(given, file, project);
  const mocks = new Mocks(scenario);
  const evaluations: Evaluations = { count: 0, latest: [] };
  const sandbox = await openSandbox(content, {
    startMs: given.startMs ?? DEFAULT_START_MS,
    libraries,
    uncombined,
    standIns: mocks,
    onEvaluation(documents) {
      evaluations.count++;
      evaluations.latest = documents;
      onEvaluation?.(documents);
    },
  });
  try {
    const { secrets: subscriptionSecrets = {} } = scenario.subscription as { secrets?: JsonObject };
    sandbox.script.caller = { secrets: given.secrets?.value ?? {}, subscriptionSecrets };
    const player = new Player(sandbox, mocks, evaluations);
    for (const report of given.reports) await player.take(report);
    await player.subscribe(scenario.subscription);
    for (const stage of scenario.stages) await player.play(stage);
    for (const verification of scenario.verifications) checkCount(verification, mocks.calls[verification.kind]);
  } catch (cause) {
    throw cause instanceof Stop && cause.status === "failed" ? withDeviceNotes(cause, scenario, sandbox) : cause;
  } finally {
    await sandbox.engine.close();
  }
}
