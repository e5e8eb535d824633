import type { Failure } from "../results.ts";

/** Ends a scenario before its end, at a line of its own file. */
export class Stop extends Error {
  constructor(
    readonly status: "failed" | "error",
    readonly failure: Omit<Failure, "file">,
  ) {
    super(failure.message);
  }
}

/** The scenario cannot be run as it is written. */
export function misuse(line: number, message: string): never {
  throw new Stop("error", { line, message });
}
