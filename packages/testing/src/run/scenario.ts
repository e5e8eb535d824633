import { type JsonObject, messageOf, type PolicyTrace } from "@geosapl/engine";
import { PolicyError } from "@geosapl/language";
import { openSandbox, type Sandbox } from "@geosapl/pdp/internal";
import { describeDevice } from "../replay/devices.ts";
import type { Outcome, SuiteOptions } from "../results.ts";
import type { ScenarioNode } from "../syntax/tree.ts";
import { arrange } from "./arrange.ts";
import { checkCount } from "./expectations.ts";
import { Mocks } from "./mocks.ts";
import { type Evaluations, Player } from "./player.ts";
import type { Project } from "./project.ts";
import { Stop } from "./stop.ts";

/** A Monday at noon. */
const DEFAULT_START_MS = Date.UTC(2026, 0, 5, 12);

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
    const player = new Player(sandbox, mocks, evaluations);
    for (const report of given.reports) await player.take(report);
    await player.subscribe(scenario.subscription);
    for (const stage of scenario.stages) await player.play(stage);
    for (const verification of scenario.verifications) checkCount(verification, mocks.calls[verification.kind]);
  } catch (cause) {
    throw cause instanceof Stop && cause.status === "failed" ? withUnreadDevices(cause, scenario, sandbox) : cause;
  } finally {
    await sandbox.engine.close();
  }
}

/** A report that no policy hears may be meant, but in a scenario that fails it is often a misspelt device. */
function withUnreadDevices(stop: Stop, { given, stages }: ScenarioNode, { script }: Sandbox): Stop {
  const read = script.readings.all.map(({ device }) => device);
  const unread = [...given.reports, ...stages.flatMap(({ steps }) => steps)]
    .filter(({ line }) => line <= stop.failure.line)
    .flatMap((step) => (step.kind === "report" ? [step.device] : []))
    .filter((sender) => !read.some((device) => script.reaches(sender, device)));
  if (read.length === 0 || unread.length === 0) return stop;
  const list = (devices: JsonObject[]): string => [...new Set(devices.map(describeDevice))].join(", ");
  const note = `the policies read ${list(read)}, but never ${list(unread)}`;
  const { because } = stop.failure;
  return new Stop(stop.status, { ...stop.failure, because: because === undefined ? note : `${because}\n${note}` });
}
