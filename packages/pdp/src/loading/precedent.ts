import { CallMemory, type CompiledDocument, type Environment, identical } from "@geosapl/engine";
import type { Document, Name, Source } from "@geosapl/language";

/** What a load needs of a document besides its syntax tree, which is too large to keep. */
export interface Outline {
  readonly source: Source;
  readonly name: Name;
  readonly libraries: Document["libraries"];
}

export interface Prepared extends Outline {
  readonly compiled: CompiledDocument;
}

/** The last good load, from which the next one takes what has not changed. */
export class Precedent {
  /** The results of the calls with constant arguments, held by the names of their documents' files. */
  readonly folded = new CallMemory();
  environment: Environment | undefined;
  #documents = new Map<string, Prepared>();

  /** The document that had this file and text. */
  find({ file, text }: Source): Prepared | undefined {
    const known = this.#documents.get(file);
    return known?.source.text === text ? known : undefined;
  }

  /** Whether a document means in this environment what it meant. A catalogue's libraries never change. */
  holdsIn({ variables, secrets, closedVariables }: Environment): boolean {
    const before = this.environment;
    if (before?.closedVariables.size !== closedVariables.size) return false;
    return identical(before.variables, variables) && identical(before.secrets, secrets);
  }

  set(environment: Environment, documents: readonly Prepared[]): void {
    this.environment = environment;
    this.#documents = new Map(documents.map((document) => [document.source.file, document]));
    for (const file of this.folded.holders()) if (!this.#documents.has(file as string)) this.folded.release(file);
  }
}
