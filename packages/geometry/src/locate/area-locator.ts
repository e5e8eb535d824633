import { type Bounds, boundsOf, holds } from "../bounds.ts";
import { countEdges, type Path } from "../figure.ts";
import { BoundsIndex } from "./bounds-index.ts";
import { CellGrid } from "./cell-grid.ts";
import { isSurrounded } from "./is-surrounded.ts";
import { BOUNDARY, EXTERIOR, FEWEST_INDEXED_EDGES, INTERIOR, type Location, SCANS_BEFORE_INDEX } from "./location.ts";
import { PolygonLocator } from "./polygon-locator.ts";

/**
 * Locates points, exactly, in the union of polygons that may touch or overlap. It scans at first, and indexes itself
 * once it is asked repeatedly: a grid answers far from the edges, their bounds find the polygons near the rest.
 */
export class AreaLocator {
  readonly #rings: readonly Path[];
  readonly #polygons: BoundsIndex<PolygonLocator>;
  readonly #bounds: Bounds;
  #grid: CellGrid | undefined;
  #scans = 0;

  /** Takes the rings of each polygon. */
  constructor(polygons: readonly (readonly Path[])[]) {
    const locators = polygons.map((rings) => new PolygonLocator(rings));
    this.#rings = polygons.length === 1 ? polygons[0]! : polygons.flat();
    this.#bounds = polygons.length === 1 ? locators[0]!.bounds : boundsOf(this.#rings);
    this.#polygons = new BoundsIndex(locators);
  }

  locate(x: number, y: number): Location {
    if (!holds(this.#bounds, x, y)) return EXTERIOR;
    const grid = this.#grid;
    if (!grid) {
      if (++this.#scans === SCANS_BEFORE_INDEX && countEdges(this.#rings) >= FEWEST_INDEXED_EDGES) {
        this.#grid = new CellGrid(this.#rings, this.#bounds);
      }
      return this.#askPolygons(x, y);
    }

    const cell = grid.cellOf(x, y);
    const known = grid.sideOf(cell);
    if (known !== undefined) return known;
    const location = this.#askPolygons(x, y);
    grid.learn(cell, location);
    return location;
  }

  #askPolygons(x: number, y: number): Location {
    let touching: PolygonLocator[] | undefined;
    for (const polygon of this.#polygons.at(x, y)) {
      const location = polygon.locate(x, y);
      if (location === INTERIOR) return INTERIOR;
      if (location === BOUNDARY) (touching ??= []).push(polygon);
    }
    return touching ? locateOnEdges(touching, x, y) : EXTERIOR;
  }
}

function locateOnEdges(touching: readonly PolygonLocator[], x: number, y: number): Location {
  if (touching.length === 1) return BOUNDARY;
  const corners = touching.map((polygon) => polygon.cornerAt(x, y));
  return isSurrounded(x, y, corners) ? INTERIOR : BOUNDARY;
}
