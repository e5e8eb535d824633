import { type Container, isContainer } from "./json-stream.ts";
import { DECIMAL } from "@geosapl/pdp/tables";
import { isMissing, type Points } from "./points.ts";
import { TRACK_LIMITS, type TrackPoint } from "./track.ts";

const BLOCK = 4096;
/** The lists under `coordinateProperties`, and the role of each. */
const LISTS = new Map([
  ["times", "time"],
  ["time", "time"],
  ["speeds", "speed"],
  ["courses", "heading"],
  ["hAccs", "accuracy"],
]);

function numberOf(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "string" && DECIMAL.test(value) ? Number(value) : NaN;
}

/** Numbers in blocks, which grow without being copied. */
class Numbers {
  length = 0;
  readonly #blocks: (number[] | Float64Array)[] = [[]];

  push(number: number): void {
    (this.#blocks[Math.floor(this.length / BLOCK)] ??= new Float64Array(BLOCK))[this.length++ % BLOCK] = number;
  }

  /** Undefined for NaN. */
  at(index: number): number | undefined {
    const number = this.#blocks[Math.floor(index / BLOCK)]![index % BLOCK]!;
    return Number.isNaN(number) ? undefined : number;
  }
}

/** The positions of a GeoJSON line and the lists that go with them, packed until their feature ends. */
export class TimedLine {
  /** Longitude, latitude, altitude and line number of each. */
  readonly #positions = new Numbers();
  readonly #lists = new Map<string, { key: string; numbers: Numbers }>();

  constructor(private readonly points: Points) {}

  /** The key of the list that an array is, or is a part of, if it is one that a line may have. */
  static listOf(array: Container): string | undefined {
    let list = array;
    while (list.key === undefined && list.parent) list = list.parent;
    const { key, parent } = list;
    if (list.names) return undefined;
    if (key === "coordinates") return parent?.key === "geometry" ? key : undefined;
    return key === "coordTimes" || parent?.key === "coordinateProperties" ? key : undefined;
  }

  get isTimed(): boolean {
    return this.#lists.has("time");
  }

  /** Whether the value, an item of the list `key`, is dealt with. */
  take(key: string, value: unknown, line: number): boolean {
    const { report, times } = this.points;
    if (key === "coordinates") {
      if (!isContainer(value)) return false;
      const { values } = value;
      if (values.length === 0) return true;
      const [x, y, z] = [numberOf(values[0]), numberOf(values[1]), numberOf(values[2])];
      const isSpoilt = (number: number, at: number): boolean => Number.isNaN(number) && !isMissing(values[at]);
      if (values.length < 2 || isSpoilt(x, 0) || isSpoilt(y, 1) || (typeof values[2] === "string" && isSpoilt(z, 2))) {
        throw report.error(line, "a position must be a list of two or three numbers");
      }
      this.#checkRoom(this.#positions.length / 4, line);
      for (const number of [x, y, z, line]) this.#positions.push(number);
      return true;
    }
    const role = key === "coordTimes" ? "time" : LISTS.get(key);
    if (!role || (isContainer(value) && !value.names)) return true;
    let list = this.#lists.get(role);
    if (!list) this.#lists.set(role, (list = { key, numbers: new Numbers() }));
    // Some converters write the times under both of their names.
    if (list.key !== key) return true;
    this.#checkRoom(list.numbers.length, line);
    list.numbers.push(role === "time" && !isMissing(value) ? times.read(value, line) : numberOf(value));
    return true;
  }

  /** The points, one by one, as a line can have millions. */
  *read(device: unknown, line: number): Generator<TrackPoint> {
    const { points } = this;
    const positions = this.#positions;
    const count = positions.length / 4;
    for (const { key, numbers } of this.#lists.values()) {
      if (numbers.length === count) continue;
      throw points.report.error(line, `this line has ${count} positions, and ${numbers.length} items in ${key}`);
    }
    const roles = [...this.#lists.keys(), "device"];
    const lists = [...this.#lists.values()];
    const layout = { isTraccar: false, ...Object.fromEntries(roles.map((name, index) => [name, { name, index }])) };
    const times = this.#lists.get("time")!.numbers;
    for (let index = 0; index < count; index++) {
      const at = index * 4;
      const position = [positions.at(at), positions.at(at + 1), positions.at(at + 2)];
      const cells = [...lists.map(({ numbers }) => numbers.at(index)), device];
      const point = points.read(layout, cells, positions.at(at + 3)!, { position, timeMs: times.at(index) });
      if (point) yield point;
    }
  }

  #checkRoom(count: number, line: number): void {
    if (count < TRACK_LIMITS.linePositions) return;
    const message = `this line has more than ${TRACK_LIMITS.linePositions} positions`;
    throw this.points.report.error(line, message, "split it into several features", "LIMIT");
  }
}
