/**
 * A range cut into equal slots. Rounding may shift a cut, but `slotOf` never decreases as its argument grows: a value
 * between two others always has its slot between theirs. That alone makes the indexes exact, with no tolerance.
 */
export class Axis {
  // Only declared, because a field that starts as undefined is no longer stored as a plain number.
  declare readonly slots: number;
  declare private readonly min: number;
  declare private readonly scale: number;

  constructor(min: number, max: number, wantedSlots: number) {
    const slots = Math.ceil(wantedSlots);
    const scale = slots / (max - min);
    const divisible = scale > 0 && scale < Infinity;
    this.slots = divisible ? slots | 0 : 1;
    this.min = min;
    this.scale = divisible ? scale : 0;
  }

  /** For a value within the range. */
  slotOf(value: number): number {
    return Math.min(((value - this.min) * this.scale) | 0, this.slots - 1);
  }
}
