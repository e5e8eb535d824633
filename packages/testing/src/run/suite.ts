import type { Source } from "@geosapl/language";
import { Findings, roleOf } from "@geosapl/pdp/internal";
import type { Scenario, Suite, SuiteOptions } from "../results.ts";
import { parseTests } from "../syntax/parse-tests.ts";
import { findFiles, isTestFile, readSource } from "./files.ts";
import { Project } from "./project.ts";
import { runScenario } from "./scenario.ts";

/** Finds and parses the tests, and runs none. Rejects with a PolicyError that names every file it could not take. */
export async function loadSuite({ directory, testDirectory = directory, libraries }: SuiteOptions): Promise<Suite> {
  const findings = new Findings();
  const documents = await readAll(directory, (name) => roleOf(name) === "document", findings);
  const tests = await readAll(testDirectory, isTestFile, findings);
  const project = new Project(directory, documents);
  const scenarios = tests.flatMap((source) =>
    (findings.attempt(() => parseTests(source)) ?? []).map((node): Scenario => {
      const { file } = source;
      const { line, requirement, name } = node;
      const run: Scenario["run"] = (onEvaluation) => runScenario(node, { file, project, libraries, onEvaluation });
      return { file, line, requirement, name, run };
    }),
  );
  findings.throwIfAny();
  return { documents, scenarios };
}

async function readAll(folder: string, isWanted: (name: string) => boolean, findings: Findings): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of await findFiles(folder, isWanted)) {
    try {
      sources.push(await readSource(file));
    } catch (cause) {
      findings.note(cause);
    }
  }
  return sources;
}
