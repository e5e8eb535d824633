// The member `layer` of a geometry, by which ED-318 and LayeredGeoJSON bound it in height.
import { GeometryError } from "../error.ts";
import { metresIn } from "./lengths.ts";

/** A limit as an altitude above the sea, in metres. The two differ where its reference is another. */
export type HeightRange = readonly [least: number, most: number];

export interface Layer {
  readonly lower: HeightRange;
  readonly upper: HeightRange;
  /** In words, such as "above ground (AGL)". */
  readonly otherReferences: readonly string[];
}

interface Reference {
  /** How high above the sea it may lie, anywhere on Earth. */
  readonly range: HeightRange;
  readonly words?: string;
}

const GROUND: Reference = { range: [-450, 8900], words: "above ground (AGL)" };
const SEA: Reference = { range: [0, 0] };
const REFERENCES = new Map<string, Reference>([
  ["AMSL", SEA],
  ["MSL", SEA],
  ["AGL", GROUND],
  ["SFC", GROUND],
  ["GND", GROUND],
  ["WGS84", { range: [-110, 110], words: "above the ellipsoid (WGS84)" }],
]);
const UNKNOWN: Reference = { range: GROUND.range, words: "with no known reference" };

/** Undefined if the geometry has none. Throws a GeometryError if it cannot be read. */
export function layerOf(geometry: object): Layer | undefined {
  const { layer } = geometry as { layer?: unknown };
  if (typeof layer !== "object" || layer === null || !("lower" in layer || "upper" in layer)) return undefined;
  const { lower, upper, lowerReference, upperReference, uom } = layer as Record<string, unknown>;
  const size = metresIn(uom ?? "m");
  if (size === undefined) throw new GeometryError("the uom of its layer must be m or ft");

  const others = new Set<string>();
  const rangeOf = (metres: number, reference: Reference): HeightRange => {
    if (reference.words && Number.isFinite(metres)) others.add(reference.words);
    return [metres + reference.range[0], metres + reference.range[1]];
  };
  const [bottom, top] = [heightOf(lower, -Infinity) * size, heightOf(upper, Infinity) * size];
  const below = referenceOf(lowerReference);
  const isFromSurface = below.range === GROUND.range && bottom <= 0;
  // Publishers also write 0 above the sea for the surface, which in a polder is lower.
  const isFromSea = below === SEA && bottom === 0;
  const limits = {
    lower: isFromSea ? ([-Infinity, 0] as const) : rangeOf(isFromSurface ? -Infinity : bottom, below),
    upper: rangeOf(top, referenceOf(upperReference)),
  };
  if (limits.lower[0] > limits.upper[1]) throw new GeometryError("the lower limit of its layer is above the upper");
  return { ...limits, otherReferences: [...others] };
}

function referenceOf(name: unknown): Reference {
  return (typeof name === "string" && REFERENCES.get(name.toUpperCase())) || UNKNOWN;
}

function heightOf(value: unknown, absent: number): number {
  if (value === undefined || value === null) return absent;
  const height = typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
  if (typeof height !== "number") throw new GeometryError("the limits of its layer must be numbers");
  return height;
}
