const MOST_BYTES = 32 * 1024 * 1024;

/** The pairs of a fork and a place in the text from which no match was found. Once full, it learns no new forks. */
export class DeadEnds {
  readonly #rows = new Map<number, Uint8Array>();
  readonly #rowBytes: number;

  constructor(textLength: number) {
    this.#rowBytes = (textLength >> 3) + 1;
  }

  has(fork: number, at: number): boolean {
    const row = this.#rows.get(fork);
    return row !== undefined && (row[at >> 3]! & (1 << (at & 7))) !== 0;
  }

  add(fork: number, at: number): void {
    let row = this.#rows.get(fork);
    if (!row) {
      if (this.#rows.size * this.#rowBytes > MOST_BYTES) return;
      this.#rows.set(fork, (row = new Uint8Array(this.#rowBytes)));
    }
    row[at >> 3]! |= 1 << (at & 7);
  }
}
