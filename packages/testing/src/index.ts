import { loadTests, measure } from "./coverage/measure.ts";
import { checkThresholds, type Thresholds } from "./coverage/ratios.ts";
import { groupBy } from "./reports/group.ts";
import { describeFailure, describeShortfall } from "./reports/text.ts";
import type { SuiteOptions } from "./results.ts";

export type { Thresholds };

/** The functions of vitest or `node:test`. */
export interface TestFramework {
  readonly describe: (name: string, body: () => void) => unknown;
  readonly test: (name: string, body: () => Promise<void>) => unknown;
  /** Needed only under vitest's `requireAssertions`. */
  readonly expect?: (actual: unknown) => { toBeUndefined(): unknown };
}

export interface PolicyTestOptions extends SuiteOptions {
  /** Adds a test that fails when coverage is lower. */
  readonly thresholds?: Thresholds | undefined;
}

/**
 * Registers a test for each scenario of a folder's `.sapltest` files. Await it at the top of a test file.
 * Rejects if the files cannot be loaded, or if there is no scenario.
 */
export async function registerPolicyTests(
  { describe, test, expect }: TestFramework,
  { thresholds, ...options }: PolicyTestOptions,
): Promise<void> {
  if (thresholds) checkThresholds(thresholds);
  const suite = await loadTests(options);

  const check = (name: string, findProblem: () => Promise<string | undefined>): void =>
    void test(name, async () => {
      const problem = await findProblem();
      if (problem !== undefined) throw new Error(problem);
      expect?.(problem).toBeUndefined();
    });

  for (const [file, ofFile] of groupBy(suite.scenarios, (scenario) => scenario.file)) {
    describe(file, () => {
      for (const [requirement, scenarios] of groupBy(ofFile, (scenario) => scenario.requirement)) {
        describe(requirement, () => {
          for (const scenario of scenarios) {
            check(scenario.name, async () => {
              const outcome = await scenario.run();
              if (outcome.status === "passed") return undefined;
              return describeFailure({ file, line: scenario.line, ...outcome });
            });
          }
        });
      }
    });
  }

  // It runs the scenarios itself, since the framework may filter, shuffle or shard the tests above.
  if (thresholds) {
    check(`coverage of ${options.directory}`, async () =>
      describeShortfall((await measure(suite)).coverage, thresholds),
    );
  }
}
