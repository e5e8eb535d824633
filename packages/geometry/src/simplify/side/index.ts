import type { Position } from "geojson";
import { GeometryError } from "../../error.ts";
import { pathsOf } from "../../figure.ts";
import { checkLonLat } from "../../geodesy/lon-lat.ts";
import { pathOf, positionsOf } from "../../geojson/write-figure.ts";
import { readShape, type Shape } from "../../shape.ts";
import { layersOf } from "../../topology/layers.ts";
import { isClockwise } from "../../topology/normal-form.ts";
import { withinTimeLimit } from "../../topology/time-limit.ts";
import { isValid } from "../../topology/validity.ts";
import { reduce } from "./reduce.ts";
import { Ring } from "./ring.ts";
import { globeAround, PLANE, type Space } from "./space.ts";

export interface SideOptions {
  readonly side: "inner" | "outer";
  readonly tolerance: number;
  readonly unit: "metres" | "coordinates";
}

/**
 * The coordinates of a valid MultiPolygon with fewer vertices, which lies wholly inside the given one ("inner") or wholly
 * covers it ("outer"). No point of either boundary is farther than the tolerance from the other. Rings that cross are
 * first read by the even-odd rule, and polygons that overlap are merged. Throws a GeometryError.
 */
export function simplifyToSide(polygons: Position[][][], { side, tolerance, unit }: SideOptions): Position[][][] {
  if (!(tolerance >= 0 && tolerance < Infinity)) {
    throw new GeometryError("the tolerance must be a finite number, 0 or more");
  }
  const shape = readShape({ type: "MultiPolygon", coordinates: polygons });
  if (shape.parts.length === 0) return [];
  if (unit === "metres") checkLonLat(shape);

  const valid = validPolygons(polygons, shape);
  const space = unit === "metres" ? globeAround(shape.bounds) : PLANE;
  return withinTimeLimit([shape], () => simplifyValid(valid, side, space, tolerance));
}

function simplifyValid(
  polygons: Position[][][],
  side: SideOptions["side"],
  space: Space,
  tolerance: number,
): Position[][][] {
  const outlines = polygons.map((rings) =>
    rings.map((positions, index) => {
      const open = withoutRepeats(positions);
      const hasAreaOnLeft = isClockwise(pathOf([...open, open[0]!])) === index > 0;
      const isReversed = hasAreaOnLeft !== (side === "outer");
      return { ring: new Ring(isReversed ? reversed(open) : open), isReversed };
    }),
  );
  const rings = outlines.flat().map(({ ring }) => ring);
  reduce(rings, space, tolerance);
  return outlines.map((polygon) =>
    polygon.map(({ ring, isReversed }) => {
      const open = ring.corners().map(({ position }) => position);
      return [...(isReversed ? reversed(open) : open), open[0]!].map((position) => [...position]);
    }),
  );
}

function validPolygons(polygons: Position[][][], shape: Shape): Position[][][] {
  if (isValid(shape.parts.length === 1 ? shape.parts[0]! : shape)) {
    return polygons.map((rings) => rings.filter((ring) => ring.length > 0)).filter((rings) => rings.length > 0);
  }
  const { parts } = withinTimeLimit([shape], () => layersOf(shape.parts).area);
  const raised = polygons.flat(2).filter((position) => position.length > 2);
  const byPlace = new Map(raised.map((position) => [`${position[0]} ${position[1]}`, position]));
  return parts.map(({ figure }) =>
    pathsOf(figure).map((path, index) => {
      const ring = positionsOf(path).map((position) => byPlace.get(position.join(" ")) ?? position);
      return isClockwise(path) === index > 0 ? ring : ring.reverse();
    }),
  );
}

/** Also drops the closing position. */
function withoutRepeats(ring: readonly Position[]): Position[] {
  return ring.filter(([x, y], index) => {
    const next = ring[index + 1];
    return next !== undefined && (next[0] !== x || next[1] !== y);
  });
}

/** The other way round, from the same start. */
function reversed(open: readonly Position[]): Position[] {
  return [open[0]!, ...open.slice(1).reverse()];
}
