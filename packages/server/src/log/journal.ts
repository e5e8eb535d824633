import type { DecisionLogEntry } from "./decision-log.ts";
import { createLogger } from "./logger.ts";
import type { LogOutput, Written } from "./output.ts";

/** Where the entries of the decision log go. No method throws or rejects. */
export interface Journal {
  /** The paths to log. */
  readonly fields: readonly string[];
  /** Why it takes no entries at present. */
  readonly fault: string | undefined;
  /** Whether a fault can end while no request comes. Only then may it cost the server its readiness. */
  readonly recoversAlone: boolean;
  write(entry: DecisionLogEntry): Written | Promise<Written>;
  /** Says that the PERMIT of an entry was not given. */
  retract(entry: DecisionLogEntry): void;
  /** Resolves when the writes that are under way now have ended. */
  flush(): Promise<void>;
  giveUp(): void;
}

export function retractionOf(entry: DecisionLogEntry): DecisionLogEntry {
  return { ...entry, decision: "INDETERMINATE", retracted: true };
}

/** The decision log of the command: JSON lines. */
export class LineJournal implements Journal {
  readonly recoversAlone = true;
  #line = "";
  readonly #formatter = createLogger((line) => (this.#line = line));

  constructor(
    private readonly output: LogOutput,
    readonly fields: readonly string[],
  ) {}

  get fault(): string | undefined {
    return this.output.fault;
  }

  write(entry: DecisionLogEntry): Written | Promise<Written> {
    if (entry.decision === "PERMIT") return this.output.confirm(this.#format(entry));
    this.output.write(this.#format(entry));
    return "yes";
  }

  /** There is at most one for each PERMIT that the output took, and it takes none while it is stuck. */
  retract(entry: DecisionLogEntry): void {
    this.output.insist(this.#format(retractionOf(entry)));
  }

  flush(): Promise<void> {
    return this.output.flush();
  }

  giveUp(): void {
    this.output.giveUp();
  }

  #format(entry: DecisionLogEntry): string {
    this.#formatter.info(entry, "decision");
    return this.#line;
  }
}
