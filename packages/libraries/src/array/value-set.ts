import { type Data, equals, hashOf, isNumber, LIMITS } from "@geosapl/engine";
import { toBigInt } from "./integer.ts";

/** A set of values under SAPL's `==`. */
export class ValueSet {
  private readonly scalars = new Set<Data>();
  /** By their digits, because `hashOf` gives all integers near one double the same hash. */
  private readonly largeNumbers = new Set<Data>();
  private readonly containers = new Map<number, Data[]>();
  private readonly work: { stepsLeft: number } = { stepsLeft: LIMITS.loopSteps };

  constructor(values: readonly Data[] = []) {
    for (const value of values) this.add(value);
  }

  /** True if the value is new. */
  add(value: Data): boolean {
    if (!isContainer(value)) {
      const [set, key] = this.placeOf(value);
      return set.size < set.add(key).size;
    }
    const hash = hashOf(value, false);
    const bucket = this.containers.get(hash);
    if (!bucket) this.containers.set(hash, [value]);
    else if (this.isIn(bucket, value)) return false;
    else bucket.push(value);
    return true;
  }

  has(value: Data): boolean {
    if (isContainer(value)) return this.isIn(this.containers.get(hashOf(value, false)) ?? [], value);
    const [set, key] = this.placeOf(value);
    return set.has(key);
  }

  private placeOf(scalar: Data): [set: Set<Data>, key: Data] {
    const isLarge = isNumber(scalar) && Math.abs(Number(scalar)) > Number.MAX_SAFE_INTEGER;
    return isLarge ? [this.largeNumbers, String(toBigInt(scalar))] : [this.scalars, scalar];
  }

  /** Values with one hash are compared in turn, so that work is counted. */
  private isIn(bucket: readonly Data[], value: Data): boolean {
    return bucket.some((member) => {
      if (--this.work.stepsLeft < 0) throw new Error(`comparing the items takes more than ${LIMITS.loopSteps} steps`);
      return equals(member, value, this.work);
    });
  }
}

function isContainer(value: Data): boolean {
  return typeof value === "object" && value !== null;
}
