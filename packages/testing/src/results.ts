import type { LazyLibrary, Library, PolicyTrace } from "@geosapl/engine";
import type { Source } from "@geosapl/language";

export interface SuiteOptions {
  /** The folder of the policies. Its subfolders are searched too. */
  readonly directory: string;
  /** The folder of the `.sapltest` files. The default is `directory`. */
  readonly testDirectory?: string | undefined;
  /** A program's own libraries, as `createPdp` takes them. */
  readonly libraries?: readonly (Library | LazyLibrary)[] | undefined;
}

export interface Suite {
  /** Every `.sapl` file that was found. A trace's `file` is the `file` of one of these. */
  readonly documents: readonly Source[];
  readonly scenarios: readonly Scenario[];
}

export interface Scenario {
  readonly file: string;
  readonly line: number;
  readonly requirement: string;
  readonly name: string;
  /** Starts afresh each time. `onEvaluation` hears of every finished evaluation. */
  run(onEvaluation?: (documents: readonly PolicyTrace[]) => void): Promise<Outcome>;
}

export interface Outcome {
  /** `failed`: an expectation was not met. `error`: the scenario could not be run as written. */
  readonly status: "passed" | "failed" | "error";
  readonly failure?: Failure;
}

export interface Failure {
  readonly file: string;
  readonly line: number;
  readonly message: string;
  readonly expected?: string;
  readonly actual?: string;
  /** The condition that decided, with its file and line. One line for each policy. */
  readonly because?: string;
}
