import { type Diagnostic, formatDiagnostic } from "@geosapl/language";

/** An error refuses the load. A warning is likely a mistake. A note is worth one look, and never fails a run. */
export type Severity = "error" | "warning" | "note";

export interface Finding extends Omit<Diagnostic, "code"> {
  readonly severity: Severity;
  readonly rule: string;
}

export function formatFinding({ severity, rule, message, ...place }: Finding): string {
  // The printer shows no code.
  return formatDiagnostic({ ...place, code: "INVALID_EXPRESSION", message: `${severity}: ${message} [${rule}]` });
}
