import { stat } from "node:fs/promises";
import { basename, resolve, sep } from "node:path";
import { type Cancel, equals, isObject, type Logger, messageOf, systemClock } from "@geosapl/engine";
import type { LazyLibrary, Library } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, type Source } from "@geosapl/language";
import { type Content, Findings, Folder, followStamp, type Inspection, inspectFolder } from "@geosapl/pdp/internal";
import { hide, longestFirst, secretsOf, withoutCredentials } from "./conceal.ts";
import type { Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { readSamples, type Samples } from "./samples.ts";
import { stampTestFiles } from "./test-files.ts";

const STARRED = "a credential or secret in this document is shown as stars, and an edit runs with the stars";

/** The folder at one time. Files are named from the folder. */
export interface Snapshot {
  /** As the page may see them. */
  readonly documents: readonly Source[];
  readonly fences: Fences;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  readonly samples: Samples;
  /** The last content that loaded. */
  readonly good: Content | undefined;
  /** The present content, if only its documents are at fault, so that an edit can mend it. */
  readonly mendable: Content | undefined;
}

/** The policy folder, as it changes on disk. */
export class Workspace {
  readonly directory: string;
  readonly listeners = new Set<() => void>();
  /** Those of earlier states stay, since a broken folder may no longer tell what they are. */
  secrets: readonly string[] = [];
  #snapshot: Snapshot | undefined;
  #starred = new Set<string>();
  #testStamp: string | undefined;
  #followings: Cancel[] = [];
  readonly #folder: Folder;

  private constructor(
    directory: string,
    readonly libraries: readonly (Library | LazyLibrary)[],
  ) {
    this.directory = resolve(directory);
    this.#folder = new Folder(this.directory);
  }

  /** Rejects only if there is no such folder. */
  static async open(directory: string, logger: Logger, libraries: Workspace["libraries"] = []): Promise<Workspace> {
    const stats = await stat(directory).catch(() => undefined);
    if (!stats?.isDirectory()) throw new Error(`${directory}: there is no such folder`);
    const workspace = new Workspace(directory, libraries);
    await workspace.#load();
    let loading = Promise.resolve();
    const complain = (cause: unknown): void => logger.error(`cannot read the folder: ${messageOf(cause)}`);
    const reload = (): Promise<void> => (loading = loading.then(() => workspace.#load()).catch(complain));
    const tests = { look: () => stampTestFiles(workspace.directory), readStamp: () => workspace.#testStamp };
    workspace.#followings = [workspace.#folder.follow(systemClock, reload), followStamp(tests, systemClock, reload)];
    return workspace;
  }

  get name(): string {
    return basename(this.directory);
  }

  get snapshot(): Snapshot {
    return this.#snapshot!;
  }

  close(): void {
    for (const cancel of this.#followings) cancel();
  }

  relative(file: string): string {
    if (file === this.directory) return this.name;
    return file.startsWith(this.directory + sep) ? file.slice(this.directory.length + 1) : file;
  }

  /** Only a document with no credential is quoted. Settings and tests hold secrets. */
  present(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.slice(0, LIMITS.diagnostics).map(({ code, message, hint, file, line, column, excerpt }) => ({
      ...{ code, message, hint, file: this.relative(file), line, column },
      ...(isDocument(file) && !this.#starred.has(this.relative(file)) && { excerpt }),
    }));
  }

  async #load(): Promise<void> {
    this.#testStamp = await stampTestFiles(this.directory);
    const inspection = await inspectFolder(this.directory, { folder: this.#folder, libraries: this.libraries });
    const ofTests = new Findings();
    const samples = await readSamples(this.directory, ofTests);
    this.secrets = longestFirst(secretsOf(inspection), this.secrets);

    const { errors, warnings } = inspection.findings;
    const content = this.#forSandbox(inspection);
    const documents = content.documents.map(({ file, text }) => ({ file, text: hide(text, this.secrets) }));
    this.#starred = new Set(
      documents.filter(({ text }, index) => text !== content.documents[index]!.text).map(({ file }) => file),
    );
    for (const file of this.#starred) {
      warnings.push(diagnoseFile(file, { code: "INVALID_EXPRESSION", message: STARRED }));
    }
    const good = errors.length === 0 ? content : this.#snapshot?.good;
    const isMendable =
      errors.length > 0 && errors.every(({ file }) => documents.some((own) => own.file === this.relative(file)));
    this.#snapshot = {
      documents,
      fences: good?.fences ?? new Map([...content.fences].filter(([, fence]) => fence !== null)),
      errors: this.present(errors),
      warnings: this.present([...warnings, ...ofTests.errors]),
      samples,
      good,
      mendable: isMendable ? content : undefined,
    };
    for (const listener of this.listeners) listener();
  }

  #forSandbox({ content, variables, findings }: Inspection): Content {
    const documents = content.documents.map(({ file, text }) => ({ file: this.relative(file), text }));
    let { config } = content;
    if (config && isObject(config.value)) {
      const shown = withoutCredentials(variables, this.secrets);
      if (!equals(shown, variables)) {
        const message = "the sandbox has stars in place of the credentials among these variables";
        findings.warnings.push(config.diagnose(["variables"], { code: "INVALID_CONFIG", message }));
      }
      config = { ...config, value: { ...config.value, variables: shown, secrets: {} } };
    }
    return { documents, config, secrets: undefined, fences: content.fences };
  }
}

function isDocument(file: string): boolean {
  return /\.sapl$/i.test(file);
}
