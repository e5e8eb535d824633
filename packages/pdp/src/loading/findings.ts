import { type Diagnostic, PolicyError } from "@geosapl/language";

/** What one load finds wrong, gathered so that all of it is reported at once. */
export class Findings {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  /** The warnings that are about credentials sent without TLS. */
  readonly cleartext = new Set<Diagnostic>();

  /** The result of a step, or undefined if it throws a PolicyError, which is noted. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (cause) {
      this.note(cause);
      return undefined;
    }
  }

  /** Notes a PolicyError, and throws anything else on. */
  note(cause: unknown): void {
    if (!(cause instanceof PolicyError)) throw cause;
    this.errors.push(...cause.diagnostics);
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new PolicyError(this.errors);
  }
}
