// When a fence or an option is edited, the history may be too coarse to tell a stay that the question before the edit
// knew exactly. That stay still bounds the new one, if the edit took nothing away (or added nothing) where the device was.
import { difference, prepare, type Shape, shapeOfParts } from "@geosapl/geometry";
import type { Entry } from "../tracker/box.ts";
import type { Fence, Volume } from "./fence.ts";
import type { Bounded, Presence } from "./presence.ts";
import { isNear } from "./replay.ts";
import { isSameStay, longerOf, shorterOf, type Stay } from "./stay.ts";

/** Polygons that an edit changed are not compared if they have more vertices than this, since that would take seconds. */
const MOST_COMPARED_VERTICES = 100_000;

/** Thousands of readers may each have a fence of their own for one device. Only those that came last are compared. */
const MOST_COMPARED_READERS = 4;

interface Question {
  readonly presence: Presence;
  readonly fence: Fence;
}

/** Whether the other presence follows the device through this very fence by the same rules. */
export function isSameQuestion(other: Presence, own: Presence, fence: Fence): boolean {
  const [a, b] = [other.query.options, own.query.options];
  const hasSameRules = a.maxAgeMs === b.maxAgeMs && a.exitMarginM === b.exitMarginM && a.certain === b.certain;
  return hasSameRules && other.query.fences.indexOf(fence) >= 0;
}

/** Narrows the bounds of a stay by the stays of `witnesses`, which have believed the same fixes. */
export function carryOver(
  { least, most }: Bounded<Stay | undefined>,
  fence: Fence,
  presence: Presence,
  witnesses: readonly Presence[],
  entries: readonly Entry[],
): Bounded<Stay | undefined> {
  const own = { presence, fence };
  const { lon, lat } = presence.believed.newest!;
  for (const [index, witness] of witnesses.entries()) {
    const isWorthComparing = witness.query.isPlanned || index >= witnesses.length - MOST_COMPARED_READERS;
    for (const near of witness.query.fences.near(lon, lat, witness.query.options.exitMarginM)) {
      if (!isWorthComparing && !hasSameBounds(near, fence)) continue;
      if (isSameStay(least, most)) break;
      const [other, known] = [{ presence: witness, fence: near }, witness.stayIn(near)];
      const [longer, shorter] = [longerOf(least, known.least), shorterOf(most, known.most)];
      if (longer !== least && includes(own, other, entries, known.least!.enteredAt)) least = longer;
      if (shorter !== most && includes(other, own, entries, most!.enteredAt)) most = shorter;
    }
  }
  return { least, most };
}

function hasSameBounds([first]: Fence, [second]: Fence): boolean {
  const [a, b] = [first?.shape.bounds, second?.shape.bounds];
  return a?.minX === b?.minX && a?.minY === b?.minY && a?.maxX === b?.maxX && a?.maxY === b?.maxY;
}

/** Whether `wide` has had the device inside whenever `narrow` has, from the arrival `since` on. */
function includes(wide: Question, narrow: Question, entries: readonly Entry[], since: number): boolean {
  if (isSameQuestion(wide.presence, narrow.presence, narrow.fence) && wide.fence === narrow.fence) return true;
  const [outer, inner] = [wide.presence.query.options, narrow.presence.query.options];
  const breaksMore = outer.maxAgeMs < inner.maxAgeMs && wide.presence.lastBreak.most > narrow.presence.lastBreak.least;
  if (breaksMore || outer.exitMarginM < inner.exitMarginM || outer.certain !== inner.certain) return false;

  const boxes = entries.filter(({ lastArrival }, index) => lastArrival >= since || index === entries.length - 1);
  const isUntouched = (shape: Shape | undefined): boolean =>
    shape !== undefined &&
    boxes.every(
      (box) => !isNear((same) => same, shape, box, outer.exitMarginM + (outer.certain ? box.worstAccuracy : 0)),
    );
  // With `certain`, an edge that has moved outwards can come to cross the circle of a fix in the margin.
  const mindsGrowth = outer.certain && inner.exitMarginM > 0;
  return (
    isUntouched(lostBetween(narrow.fence, wide.fence)) &&
    (!mindsGrowth || isUntouched(lostBetween(wide.fence, narrow.fence)))
  );
}

const NOTHING = shapeOfParts([]);
const losses = new WeakMap<Fence, WeakMap<Fence, Shape | undefined>>();

/** The ground that `from` holds and `to` does not, or not as high or low. Undefined if that cannot be told quickly. */
function lostBetween(from: Fence, to: Fence): Shape | undefined {
  if (from === to) return NOTHING;
  const known = losses.get(from) ?? new WeakMap<Fence, Shape | undefined>();
  losses.set(from, known);
  if (!known.has(to)) known.set(to, subtract(from, to));
  return known.get(to);
}

function subtract(from: Fence, to: Fence): Shape | undefined {
  const lost: Shape[] = [];
  for (const { shape, sureFloor, sureCeiling } of from) {
    const covering = to.filter((volume) => volume.sureFloor <= sureFloor && volume.sureCeiling >= sureCeiling);
    const isAlike = (volume: Volume): boolean => volume.sureFloor === sureFloor && volume.sureCeiling === sureCeiling;
    const cover = (covering.find(isAlike) ?? covering[0])?.shape ?? NOTHING;
    const changed = shape.parts.filter(
      (part) =>
        part.figure.type === "Polygon" && !cover.partsNear(part.bounds).some((other) => isSamePolygon(part, other)),
    );
    if (changed.length === 0) continue;
    const near = [...new Set(changed.flatMap(({ bounds }) => cover.partsNear(bounds)))];
    if (countVertices([...changed, ...near]) > MOST_COMPARED_VERTICES) return undefined;
    try {
      lost.push(
        near.length > 0 ? prepare(difference(shapeOfParts(changed), shapeOfParts(near))) : shapeOfParts(changed),
      );
    } catch {
      return undefined;
    }
  }
  return shapeOfParts(lost);
}

function ringsOf({ figure }: Shape): readonly Float64Array[] {
  return figure.type === "Polygon" ? figure.paths : [];
}

function isSamePolygon(first: Shape, second: Shape): boolean {
  const [a, b] = [ringsOf(first), ringsOf(second)];
  return (
    a.length === b.length &&
    a.every((ring, index) => ring.length === b[index]!.length && ring.every((value, at) => value === b[index]![at]))
  );
}

function countVertices(polygons: readonly Shape[]): number {
  return polygons.flatMap(ringsOf).reduce((sum, ring) => sum + ring.length / 2, 0);
}
