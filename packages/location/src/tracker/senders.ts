/** More devices than this on one address are surely sharing it. */
const MOST_REMEMBERED = 8;

/** Who has named themselves at one address. It tells a tracker that was replaced from several that share the address. */
export class Senders {
  /** Since this moment no other device has reported than the present one. */
  soleSince = -Infinity;
  #present: string;
  #lastHeardAt: number;
  #former: readonly string[] = [];

  constructor(first: string, now: number) {
    this.#present = first;
    this.#lastHeardAt = now;
  }

  get hasChanged(): boolean {
    return this.#former.length > 0;
  }

  /** Gives whether this is another sender than the last. */
  note(id: string, now: number): boolean {
    const isOther = id !== this.#present;
    if (isOther) {
      // Two devices that report in turn, however seldom, must not pass for one that replaces the other again and again.
      const isBack = this.#former.length >= MOST_REMEMBERED || this.#former.includes(id);
      this.soleSince = isBack ? now : this.#lastHeardAt;
      if (this.#former.length < MOST_REMEMBERED && !this.#former.includes(this.#present)) {
        this.#former = this.#former.concat(this.#present);
      }
      this.#present = id;
    }
    this.#lastHeardAt = now;
    return isOther;
  }
}
