import type { Origin } from "../origin.ts";

/** Where a bundle's bytes come from. */
export interface Store extends Required<Pick<Origin, "follow">>, Pick<Origin, "close"> {
  /** For diagnostics. */
  readonly name: string;
  /** Rejects with a PolicyError. */
  read(): Promise<Uint8Array>;
}
