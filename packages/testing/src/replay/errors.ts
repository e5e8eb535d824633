/** The choice that would let a replay go on. Each front end has its own way to offer it. */
export type ReplayChoice = "device" | "trackDevice" | "order";

/** A track cannot be replayed as it is. */
export class ReplayError extends Error {
  override readonly name = "ReplayError";

  constructor(
    message: string,
    readonly choice?: ReplayChoice,
    /** In the track's file. */
    readonly line?: number,
  ) {
    super(message);
  }
}
