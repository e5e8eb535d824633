import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { PdpOptions } from "@geosapl/pdp";
import { describeCoverage, describeResults, describeShortfall, describeTotals } from "@geosapl/testing/internal";
import { htmlReport, junitReport, lcovReport, sonarReport } from "@geosapl/testing/internal";
import { loadTests, measure, type Measurement, type Thresholds } from "@geosapl/testing/internal";
import type { Command } from "commander";
import { repeatOnChange } from "../changes.ts";
import { type LibraryFlags, libraryOption, loadLibraries } from "../libraries.ts";
import { valueOption } from "../options.ts";
import { logger, printFailure, printNote } from "../stderr.ts";
import { printLine } from "../stdout.ts";
import { stopSignal } from "../stop.ts";

const REPORTS = {
  html: { file: "html/index.html", render: htmlReport },
  lcov: { file: "lcov.info", render: ({ coverage }: Measurement) => lcovReport(coverage) },
  sonar: { file: "sonar/sonar-generic-coverage.xml", render: ({ coverage }: Measurement) => sonarReport(coverage) },
  junit: { file: "junit.xml", render: ({ results }: Measurement) => junitReport(results) },
};
type Report = keyof typeof REPORTS;

interface TestOptions extends LibraryFlags, Readonly<Partial<Record<Report, boolean>>> {
  readonly dir?: string;
  readonly testdir?: string;
  readonly output?: string;
  readonly policySetHitRatio?: string;
  readonly policyHitRatio?: string;
  readonly conditionHitRatio?: string;
  readonly branchCoverageRatio?: string;
  readonly watch?: true;
}

const EXIT_CODES = { passed: 0, couldNotRun: 1, failed: 2, coverageTooLow: 3 } as const;

const HELP = `
Exit codes:
  0  every test passed
  1  the tests could not run, or there are none
  2  a test failed
  3  the tests passed, but coverage is below a threshold`;

export function define(command: Command): void {
  command
    .addOption(valueOption("--dir <folder>", "the policy folder (default: .)"))
    .addOption(valueOption("--testdir <folder>", "where the .sapltest files are (default: the policy folder)"))
    .addOption(libraryOption())
    .addOption(valueOption("--policy-set-hit-ratio <percent>", "the least share of sets evaluated"))
    .addOption(valueOption("--policy-hit-ratio <percent>", "the least share of policies evaluated"))
    .addOption(valueOption("--condition-hit-ratio <percent>", "the least share of conditions' true and false results"))
    .addOption(valueOption("--branch-coverage-ratio <percent>", "the same, with each policy applying and abstaining"))
    .addOption(valueOption("--output <folder>", "where reports go (default: sapl-coverage)"))
    .option("--html", `write ${REPORTS.html.file} (the default)`)
    .option("--no-html", "do not")
    .option("--sonar", `write ${REPORTS.sonar.file}`)
    .option("--no-sonar", "do not (the default)")
    .option("--lcov", `write ${REPORTS.lcov.file}`)
    .option("--junit", `write ${REPORTS.junit.file}`)
    .option("--watch", "run again whenever a file changes")
    .addHelpText("after", HELP)
    .action(run);
}

async function run(options: TestOptions): Promise<void> {
  const thresholds = {
    sets: percentage("--policy-set-hit-ratio", options.policySetHitRatio),
    policies: percentage("--policy-hit-ratio", options.policyHitRatio),
    conditions: percentage("--condition-hit-ratio", options.conditionHitRatio),
    branches: percentage("--branch-coverage-ratio", options.branchCoverageRatio),
  };
  const libraries = await loadLibraries(options.library);
  if (!options.watch) {
    process.exitCode = await runOnce(options, thresholds, libraries);
    return;
  }
  const { dir = ".", testdir } = options;
  await repeatOnChange(testdir === undefined ? [dir] : [dir, testdir], stopSignal(), async () => {
    await runOnce(options, thresholds, libraries).catch(printFailure);
    printNote("\nwaiting for a change; Ctrl-C ends\n");
  });
  process.exitCode = 0;
}

function percentage(flag: string, text = "0"): number {
  if (!/^\d+(\.\d+)?$/.test(text) || Number(text) > 100) throw new Error(`${flag} must be a number from 0 to 100`);
  return Number(text);
}

async function runOnce(
  options: TestOptions,
  thresholds: Thresholds,
  libraries: PdpOptions["libraries"],
): Promise<number> {
  const { dir = ".", testdir = dir } = options;
  const measurement = await measure(await loadTests({ directory: dir, testDirectory: testdir, libraries }));
  const { results, coverage } = measurement;
  await printLine(`${describeResults(results)}\n\n${describeCoverage(coverage)}`);
  const shortfall = describeShortfall(coverage, thresholds);
  if (shortfall !== undefined) await printLine(shortfall);
  const isWritten = await writeReports(measurement, options);
  await printLine(describeTotals(results));

  if (results.some(({ status }) => status !== "passed")) return EXIT_CODES.failed;
  if (shortfall !== undefined) return EXIT_CODES.coverageTooLow;
  return isWritten ? EXIT_CODES.passed : EXIT_CODES.couldNotRun;
}

/** False if a report that was asked for is missing. The default one may be, so that a read-only checkout can be tested. */
async function writeReports(measurement: Measurement, options: TestOptions): Promise<boolean> {
  let isWritten = true;
  for (const [name, { file, render }] of Object.entries(REPORTS)) {
    const flag = options[name as Report];
    if (!(flag ?? name === "html")) continue;
    const path = join(options.output ?? "sapl-coverage", file);
    const text = render(measurement);
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text);
    } catch (cause) {
      const isAskedFor = flag === true || options.output !== undefined;
      logger[isAskedFor ? "error" : "warn"](`cannot write ${path}: ${(cause as Error).message}`);
      if (isAskedFor) isWritten = false;
      continue;
    }
    await printLine(`report: ${path}`);
  }
  return isWritten;
}
