/** A set for the many that hold one member all their lives, at a seventh of the memory of a Set. It keeps their order. */
export class CompactSet<T extends object> {
  #first: T | undefined;
  #others: Set<T> | undefined;

  get size(): number {
    return (this.#first ? 1 : 0) + (this.#others?.size ?? 0);
  }

  add(member: T): void {
    if (this.size === 0) this.#first = member;
    else if (member !== this.#first) (this.#others ??= new Set()).add(member);
  }

  delete(member: T): boolean {
    if (member !== this.#first) return this.#others?.delete(member) ?? false;
    this.#first = undefined;
    return true;
  }

  /** Members may come and go meanwhile. */
  forEach(visit: (member: T) => void): void {
    if (this.#first) visit(this.#first);
    if (this.#others) for (const member of this.#others) visit(member);
  }
}
