import { GeometryError } from "@geosapl/geometry";
import { type Diagnostic, diagnoseFile, PolicyError } from "@geosapl/language";
import type { Feature } from "geojson";

const MOST_WARNINGS = 20;

/** How a message names a feature. */
export function labelOf({ id, properties }: Pick<Feature, "id" | "properties">, index: number): string {
  const { name, Name, NAME } = (properties ?? {}) as Record<string, unknown>;
  // ED-318 and GBFS give a name in several languages.
  const translated = Array.isArray(name) ? (name[0] as { text?: unknown } | null | undefined)?.text : undefined;
  const title = [name, translated, Name, NAME, id].find((text) => typeof text === "string");
  return `feature ${index}${title ? ` (${JSON.stringify(title.slice(0, 80))})` : ""}`;
}

/** Where the faults of one fence file go. */
export class Report {
  /** Of a table: the line of each feature, at which a message about it then points. */
  featureLines: readonly number[] = [];
  #count = 0;

  constructor(
    readonly file: string,
    private readonly warnings: Diagnostic[],
  ) {}

  readonly warn = (message: string, hint?: string): void => {
    if (++this.#count > MOST_WARNINGS) {
      if (this.#count > MOST_WARNINGS + 1) this.warnings.pop();
      message = `further warnings are not shown: ${this.#count - MOST_WARNINGS}`;
      hint = undefined;
    }
    this.warnings.push({ ...this.#locate(message), ...(hint && { hint }) });
  };

  /** One warning for all the features at these indexes, if there are any. */
  warnOfFeatures(indexes: readonly number[], features: readonly Feature[], message: string, hint?: string): void {
    const [first] = indexes;
    if (first === undefined) return;
    const others = indexes.length > 1 ? ` and ${indexes.length - 1} more` : "";
    this.warn(`${labelOf(features[first]!, first)}${others}: ${message}`, hint);
  }

  refuse(message: string, hint?: string, code: Diagnostic["code"] = "INVALID_FENCE"): never {
    return this.refuseLine(this.#lineOf(message), message, hint, code);
  }

  refuseLine(line: number, message: string, hint?: string, code: Diagnostic["code"] = "INVALID_FENCE"): never {
    throw new PolicyError([{ ...diagnoseFile(this.file, { code, message, ...(hint && { hint }) }), line }]);
  }

  /** Runs a step, and throws its GeometryError as a PolicyError. `place` goes before the message. */
  guard<T>(step: () => T, place?: string): T {
    try {
      return step();
    } catch (cause) {
      if (!(cause instanceof GeometryError)) throw cause;
      const found = this.#locate(cause.message, place);
      throw new PolicyError([place === undefined ? found : { ...found, message: `${place}: ${found.message}` }]);
    }
  }

  #lineOf(message: string): number {
    return this.featureLines[Number(/^feature (\d+)/.exec(message)?.[1])] ?? 1;
  }

  /** The readers start a message with its line and column, for which a diagnostic has fields. */
  #locate(text: string, place = text): Diagnostic {
    const [prefix = "", line = this.#lineOf(place), column = 1] = /^line (\d+), column (\d+): /.exec(text) ?? [];
    const message = text.slice(prefix.length);
    return { code: "INVALID_FENCE", message, file: this.file, line: Number(line), column: Number(column) };
  }
}
