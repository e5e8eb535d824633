import { Comparison, type Difference } from "./differences.ts";
import { formatDuration, type ReplayFormat, type Row } from "./formats.ts";
import type { Change } from "./player.ts";
import type { Stretch } from "./replay.ts";

/** The text of a replay: one folder's changes, or the differences of two. */
export class ReplayReport {
  readonly #comparison: Comparison | undefined;
  /** How long each decision stood, or each pair of them. */
  readonly #durations = new Map<string, number>();
  #last: Change | undefined;
  #startMs: number | undefined;
  #reached = { timeMs: 0, points: 0 };
  #rows = 0;

  constructor(
    private readonly format: ReplayFormat,
    isComparison: boolean,
  ) {
    this.#comparison = isComparison ? new Comparison() : undefined;
  }

  /** The lines that a stretch adds. */
  take(stretch: Stretch): string[] {
    const [changes = []] = stretch.changes;
    const head = this.#reached.points === 0 ? this.format.head(this.#comparison !== undefined) : [];
    this.#startMs ??= changes[0]?.timeMs;
    this.#reached = stretch;
    return [...head, ...this.#write(this.#comparison?.take(stretch) ?? changes)];
  }

  finish(): string[] {
    this.#closeLast(this.#reached.timeMs);
    return [...this.#write(this.#comparison?.finish() ?? []), ...this.format.foot];
  }

  /** One line, after `finish`. */
  get summary(): string {
    const { timeMs, points } = this.#reached;
    const extent = `${counted(points, "point")} in ${formatDuration(timeMs - (this.#startMs ?? timeMs))}`;
    const found = this.#comparison ? counted(this.#rows, "difference") : counted(Math.max(0, this.#rows - 1), "change");
    const shares = Array.from(this.#durations, ([name, ms]) => `${name} for ${formatDuration(ms)}`);
    return `${extent}, ${found}${shares.length > 0 ? `: ${shares.join(", ")}` : ""}`;
  }

  #write(rows: readonly Row[]): string[] {
    return rows.flatMap((row) => {
      if ("against" in row) this.#countDifference(row);
      else this.#closeLast(row.timeMs, row);
      return this.format.lines(row, this.#rows++);
    });
  }

  #countDifference({ ruling, against, timeMs, untilMs }: Difference): void {
    this.#count(`${ruling.decision} against ${against.decision}`, untilMs - timeMs);
  }

  #closeLast(timeMs: number, next?: Change): void {
    if (this.#last) this.#count(this.#last.ruling.decision, timeMs - this.#last.timeMs);
    this.#last = next;
  }

  #count(name: string, durationMs: number): void {
    this.#durations.set(name, (this.#durations.get(name) ?? 0) + durationMs);
  }
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
