import type { Fix } from "./fix.ts";

const WIDTH = 8;

/** A device's last fixes, as a ring of doubles: a third of the memory that objects would take. */
export class History {
  #numbers: number[] = [];
  #oldest = 0;

  get length(): number {
    return this.#numbers.length / WIDTH;
  }

  /** Counted from the oldest. */
  at(index: number): Fix {
    const numbers = this.#numbers;
    const start = (this.#oldest + index * WIDTH) % numbers.length;
    return {
      time: numbers[start]!,
      arrival: numbers[start + 1]!,
      lon: numbers[start + 2]!,
      lat: numbers[start + 3]!,
      accuracy: numbers[start + 4]!,
      altitude: numbers[start + 5]!,
      speed: numbers[start + 6]!,
      heading: numbers[start + 7]!,
    };
  }

  add({ time, arrival, lon, lat, accuracy, altitude, speed, heading }: Fix, capacity: number): void {
    const row = [time, arrival, lon, lat, accuracy, altitude, speed, heading];
    const numbers = this.#numbers;
    if (this.length === capacity) {
      for (let column = 0; column < WIDTH; column++) numbers[this.#oldest + column] = row[column]!;
      this.#oldest = (this.#oldest + WIDTH) % numbers.length;
    } else {
      // A copy has no spare room, which a pushed array would.
      const inOrder = numbers.slice(this.#oldest).concat(numbers.slice(0, this.#oldest), row);
      this.#numbers = this.length > capacity ? inOrder.slice(-capacity * WIDTH) : inOrder;
      this.#oldest = 0;
    }
  }
}
