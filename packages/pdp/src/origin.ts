import type { Cancel, Clock } from "@geosapl/engine";
import { PolicyError } from "@geosapl/language";
import type { Content } from "./loading/content.ts";
import type { Findings } from "./loading/findings.ts";

/** Where a PDP's content comes from. */
export interface Origin {
  /** Notes faults in `findings`, or throws a PolicyError if nothing can be read. */
  read(findings: Findings): Promise<Content>;
  /** Hears that what was last read has compiled, and is about to come into force. A PolicyError prevents that. */
  accept?(findings: Findings): void;
  /** Calls `onChange`, which never rejects, whenever there is something new to read. */
  follow?(clock: Clock, onChange: () => Promise<void>): Cancel;
  /** Breaks off a reading that waits. */
  close?(): void;
}

/** The policies were taken away, which unlike a faulty edit leaves none in force. */
export class OriginGone extends PolicyError {}
