import { PolicyError } from "@geosapl/language";
import type { Content } from "@geosapl/pdp/internal";
import type { EditNotice } from "./protocol.ts";
import type { Simulation } from "./simulation.ts";
import type { Workspace } from "./workspace.ts";

type Edits = ReadonlyMap<string, string>;

/** Keeps a simulation on the folder's documents, with one page's edits laid over them. */
export class Drafts {
  #edits: Edits = new Map();

  constructor(
    private readonly workspace: Workspace,
    private readonly simulation: Simulation,
    private readonly send: (notice: EditNotice) => void,
  ) {}

  /** Null goes back to the disk's text. */
  async edit(file: string, text: string | null): Promise<void> {
    if (!this.#hasDocument(file)) throw new Error("the folder has no such document");
    const edits = new Map(this.#edits);
    if (text === null) edits.delete(file);
    else edits.set(file, text);
    const { errors, warnings } = await this.#load(edits);
    if (errors.length === 0 || text === null) this.#edits = edits;
    if (errors.length > 0 && text === null) await this.#dropEdits(errors);
    this.send({ type: "edit", file, errors, warnings: warnings.filter((warning) => warning.file === file) });
  }

  async takeFolder(): Promise<void> {
    this.#edits = new Map([...this.#edits].filter(([file]) => this.#hasDocument(file)));
    const { errors } = await this.#load(this.#edits);
    if (errors.length > 0) await this.#dropEdits(errors);
  }

  /** Lays edits over the documents on disk or, where those are broken, over the last good ones. */
  async #load(edits: Edits): Promise<Pick<EditNotice, "errors" | "warnings">> {
    const { good, mendable, samples, errors: ofFolder } = this.workspace.snapshot;
    const { libraries } = this.workspace;
    let errors = ofFolder;
    for (const content of [mendable, good]) {
      if (!content) continue;
      try {
        const warnings = await this.simulation.load({ content: edited(content, edits), samples, libraries });
        return { errors: [], warnings: this.workspace.present(warnings) };
      } catch (cause) {
        if (!(cause instanceof PolicyError)) throw cause;
        errors = this.workspace.present(cause.diagnostics);
      }
    }
    return { errors, warnings: [] };
  }

  /** For edits that no longer load, since something beneath them has changed. */
  async #dropEdits(errors: EditNotice["errors"]): Promise<void> {
    for (const file of this.#edits.keys()) this.send({ type: "edit", file, errors, warnings: [] });
    this.#edits = new Map();
    if ((await this.#load(this.#edits)).errors.length > 0) await this.simulation.unload();
  }

  #hasDocument(file: string): boolean {
    return this.workspace.snapshot.documents.some((document) => document.file === file);
  }
}

function edited(content: Content, edits: Edits): Content {
  const texts = new Map([...content.documents.map(({ file, text }) => [file, text] as const), ...edits]);
  return { ...content, documents: Array.from(texts, ([file, text]) => ({ file, text })) };
}
