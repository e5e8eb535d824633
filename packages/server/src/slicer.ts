/** How long lanes may work before the event loop gets a turn. A step is never interrupted. */
const SLICE_MS = 5;

/** After a step this long, a short rest lets a new client connect, ask and be answered, which takes several turns. */
const LONG_MS = 50;
const REST_MS = 5;

type Step = () => void;

/** Shares the event loop between long pieces of work, and leaves room for everything else. */
export class Slicer {
  /** Steps that wait, in all lanes. */
  waiting = 0;
  /** The lanes that have work, next first. */
  readonly #due = new Set<Step[]>();
  #spentMs = 0;
  #isWorking = false;
  #hasNextTurn = false;

  constructor(private readonly onError: (cause: unknown) => void) {}

  /** Gives a function that runs steps in order: at once while this turn has time left, and otherwise in a later one. */
  lane(): (step: Step) => void {
    const steps: Step[] = [];
    return (step) => {
      steps.push(step);
      this.waiting++;
      this.#due.add(steps);
      if (!this.#isWorking) this.#work(steps);
    };
  }

  #work(steps: Step[]): void {
    this.#isWorking = true;
    while (steps.length > 0 && this.#spentMs < SLICE_MS) {
      const began = performance.now();
      this.waiting--;
      try {
        steps.shift()!();
      } catch (cause) {
        this.onError(cause);
      }
      this.#spentMs += performance.now() - began;
    }
    this.#isWorking = false;
    if (steps.length === 0) this.#due.delete(steps);
    if (this.#hasNextTurn) return;
    this.#hasNextTurn = true;
    if (this.#spentMs < LONG_MS) setImmediate(() => this.#takeTurn());
    else setTimeout(() => this.#takeTurn(), REST_MS);
  }

  #takeTurn(): void {
    this.#hasNextTurn = false;
    this.#spentMs = 0;
    for (const steps of this.#due) {
      if (this.#spentMs >= SLICE_MS) break;
      this.#work(steps);
      if (this.#due.delete(steps)) this.#due.add(steps);
    }
    // What arrives next has a slice of its own, so a short request does not queue behind long ones.
    this.#spentMs = 0;
  }
}
