import { type Diagnostic, type DiagnosticCode, PolicyError } from "@geosapl/language";
import { TRACK_LIMITS, type TrackDiagnostic, type TrackOptions, type TrackRemedy } from "./track.ts";

/** The errors and warnings of one file. */
export class Report {
  readonly #warnings = new Map<string, { line: number; count: number; hint: string | undefined }>();

  constructor(
    private readonly file: string,
    private readonly options: TrackOptions,
  ) {}

  error(line: number, message: string, hint?: string, code: DiagnosticCode = "UNREADABLE"): PolicyError {
    return new PolicyError([this.#at(line, message, hint, code)]);
  }

  /** An error that an option can mend. */
  mendable(
    line: number,
    message: string,
    remedy: TrackRemedy,
    hint: string,
    code: DiagnosticCode = "UNREADABLE",
  ): PolicyError {
    const diagnostic: TrackDiagnostic = { ...this.#at(line, message, hint, code), remedy };
    return new PolicyError([diagnostic]);
  }

  tooLong(line: number, what: string): PolicyError {
    return this.error(line, `${what} is longer than ${TRACK_LIMITS.characters} characters`, undefined, "LIMIT");
  }

  tooDeep(line: number): PolicyError {
    return this.error(line, `this is nested more than ${TRACK_LIMITS.nesting} deep`, undefined, "LIMIT");
  }

  /** Each message is given once, by `flush`, with its first line and its count. */
  warn(line: number, message: string, hint?: string): void {
    const known = this.#warnings.get(message);
    if (known) known.count++;
    else this.#warnings.set(message, { line, count: 1, hint });
  }

  flush(): void {
    for (const [message, { line, count, hint }] of this.#warnings) {
      const counted = count > 1 ? `${message} (and ${count - 1} more)` : message;
      this.options.onWarning?.(this.#at(line, counted, hint, "UNREADABLE"));
    }
    this.forget();
  }

  forget(): void {
    this.#warnings.clear();
  }

  #at(line: number, message: string, hint: string | undefined, code: DiagnosticCode): Diagnostic {
    return { code, message, hint, file: this.file, line, column: 1 };
  }
}

/** A value of the file, short enough for a message. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return "a list or an object";
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
