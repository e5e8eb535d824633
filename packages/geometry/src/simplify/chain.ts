import type { Path } from "../figure.ts";

/** A line or ring, and which of its vertices stay. The first and the last always do. */
export class Chain {
  readonly last: number;
  /** 1 for each vertex that stays. */
  readonly kept: Uint8Array;

  constructor(
    readonly path: Path,
    /** Metres in a degree east and north for each vertex. Absent if lengths are in coordinate units. */
    readonly scales: Float64Array | undefined,
  ) {
    this.last = path.length / 2 - 1;
    this.kept = new Uint8Array(this.last + 1);
    this.reset();
  }

  get isClosed(): boolean {
    return this.last >= 3 && this.coincide(0, this.last);
  }

  reset(): void {
    this.kept.fill(0);
    this.kept[0] = this.kept[this.last] = 1;
  }

  coincide(a: number, b: number): boolean {
    const { path } = this;
    return path[2 * a] === path[2 * b] && path[2 * a + 1] === path[2 * b + 1];
  }

  indices(): number[] {
    const { kept } = this;
    const indices: number[] = [];
    for (let index = kept.indexOf(1); index >= 0; index = kept.indexOf(1, index + 1)) indices.push(index);
    return indices;
  }
}

/** Keeps those vertices between `first` and `last` that a tolerance calls for. */
export type Thin = (chain: Chain, first: number, last: number, tolerance: number) => void;

/** Reports the vertices between `first` and `last` that weigh more than `floor`, each after those it depends on. */
export type Rank = (
  chain: Chain,
  first: number,
  last: number,
  floor: number,
  report: (index: number, weight: number) => void,
) => void;
