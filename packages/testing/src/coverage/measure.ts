import type { Outcome, Scenario, Suite, SuiteOptions } from "../results.ts";
import { loadSuite } from "../run/suite.ts";
import { CoverageCollector, type DocumentCoverage } from "./collector.ts";

export interface ScenarioResult extends Outcome, Pick<Scenario, "file" | "line" | "requirement" | "name"> {
  readonly durationMs: number;
}

export interface Measurement {
  readonly results: readonly ScenarioResult[];
  readonly coverage: readonly DocumentCoverage[];
}

/** Refuses a suite with nothing to run, so that a wrong path cannot pass. */
export async function loadTests(options: SuiteOptions): Promise<Suite> {
  const suite = await loadSuite(options);
  if (suite.scenarios.length === 0)
    throw new Error(`no .sapltest file in ${options.testDirectory ?? options.directory}`);
  return suite;
}

/** Runs every scenario, and counts what they evaluate. */
export async function measure({ documents, scenarios }: Suite): Promise<Measurement> {
  const collector = new CoverageCollector(documents);
  const results: ScenarioResult[] = [];
  for (const scenario of scenarios) {
    const { file, line, requirement, name } = scenario;
    const start = performance.now();
    const outcome = await scenario.run((traces) => collector.record(traces));
    results.push({ ...outcome, file, line, requirement, name, durationMs: performance.now() - start });
  }
  return { results, coverage: collector.documents };
}
