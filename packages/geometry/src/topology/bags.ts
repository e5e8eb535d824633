import type { Geometry, GeometryCollection } from "geojson";
import { GeometryError } from "../error.ts";
import type { Figure } from "../figure.ts";
import { positionsOf, writeFigure } from "../geojson/write-figure.ts";
import { BoundsIndex } from "../locate/bounds-index.ts";
import { type GeometryInput, prepare, prepareArgument, Shape } from "../shape.ts";
import { isEmpty } from "./layers.ts";
import { equalsTopologically } from "./relations.ts";
import { withinTimeLimit } from "./time-limit.ts";

// A bag is a GeometryCollection, a FeatureCollection or a Multi geometry, seen as a list of members.

/** The geometries as one collection, in the given order and with their vertices as they are. */
export function geometryBag(geometries: readonly GeometryInput[]): GeometryCollection {
  const members = geometries.map((geometry, index) => writeFigure(prepareArgument(geometry, index + 1).figure));
  return { type: "GeometryCollection", geometries: members };
}

/** The number of members. A single geometry counts as 1. */
export function bagSize(bag: GeometryInput): number {
  return membersOf(prepare(bag).figure)?.length ?? 1;
}

/** The only member of a bag. Throws a GeometryError if there are more or none. */
export function oneAndOnly(bag: GeometryInput): Geometry {
  const members = readBag(prepare(bag), 1);
  if (members.length !== 1) throw new GeometryError(`expected exactly 1 member, got ${members.length}`);
  return writeFigure(members[0]!.figure);
}

/** Whether some member of the bag is the same set of points as the geometry. */
export function geometryIsIn(geometry: GeometryInput, bag: GeometryInput): boolean {
  const [shape, other] = [prepareArgument(geometry, 1), prepareArgument(bag, 2)];
  return withinTimeLimit([shape, other], () => isMemberOf(readBag(other, 2))(shape));
}

/** Whether each member of `a` is in `b`. */
export function subset(a: GeometryInput, b: GeometryInput): boolean {
  const [first, second] = [prepareArgument(a, 1), prepareArgument(b, 2)];
  return withinTimeLimit([first, second], () => asBag(first).every(isMemberOf(asBag(second))));
}

/** Whether some member of `a` is in `b`. */
export function atLeastOneMemberOf(a: GeometryInput, b: GeometryInput): boolean {
  const [first, second] = [prepareArgument(a, 1), prepareArgument(b, 2)];
  return withinTimeLimit([first, second], () => asBag(first).some(isMemberOf(asBag(second))));
}

function isMemberOf(members: readonly Shape[]): (shape: Shape) => boolean {
  const index = new BoundsIndex(members.filter((member) => !isEmpty(member)));
  return (shape) => {
    if (isEmpty(shape)) return members.some(isEmpty);
    const { minX, minY } = shape.bounds;
    return index.search(minX, minY, minX, minY).some((member) => equalsTopologically(shape, member));
  };
}

/** A single geometry is a bag of one. */
function asBag({ figure }: Shape): Shape[] {
  return (membersOf(figure) ?? [figure]).map((member) => new Shape(member));
}

function readBag({ figure }: Shape, ordinal: number): Shape[] {
  const members = membersOf(figure);
  if (!members) throw new GeometryError(`argument ${ordinal}: expected a collection, got a ${figure.type}`);
  return members.map((member) => new Shape(member));
}

function membersOf(figure: Figure): readonly Figure[] | undefined {
  if ("members" in figure) return figure.members;
  if (figure.type === "MultiLineString") return figure.paths.map((path) => ({ type: "LineString", path }));
  if (figure.type === "MultiPoint") return positionsOf(figure.path).map(([x, y]) => ({ type: "Point", x: x!, y: y! }));
  return undefined;
}
