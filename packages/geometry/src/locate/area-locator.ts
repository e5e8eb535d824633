import Flatbush from "flatbush";
import { type Bounds, boundsOf, holds } from "../bounds.ts";
import { countEdges, type Path } from "../figure.ts";
import { CellGrid } from "./cell-grid.ts";
import { isSurrounded } from "./is-surrounded.ts";
import { BOUNDARY, EXTERIOR, FEWEST_INDEXED_EDGES, INTERIOR, type Location, SCANS_BEFORE_INDEX } from "./location.ts";
import { PolygonLocator } from "./polygon-locator.ts";

/** Below this many polygons, trying the bounds of each is quicker than searching a tree. */
const FEWEST_POLYGONS_IN_TREE = 64;

/**
 * Locates points, exactly, in the union of polygons that may touch or overlap. It scans at first, and indexes itself
 * once it is asked repeatedly: a grid answers far from the edges, an R-tree finds the polygons near the rest.
 */
export class AreaLocator {
  readonly #rings: readonly Path[];
  readonly #polygons: readonly PolygonLocator[];
  readonly #bounds: Bounds;
  #grid: CellGrid | undefined;
  #tree: Flatbush | undefined;
  #scans = 0;

  /** Takes the rings of each polygon. */
  constructor(polygons: readonly (readonly Path[])[]) {
    this.#rings = polygons.flat();
    this.#polygons = polygons.map((rings) => new PolygonLocator(rings));
    this.#bounds = polygons.length === 1 ? this.#polygons[0]!.bounds : boundsOf(this.#rings);
  }

  locate(x: number, y: number): Location {
    if (!holds(this.#bounds, x, y)) return EXTERIOR;
    const grid = this.#grid;
    if (!grid) {
      if (++this.#scans === SCANS_BEFORE_INDEX) this.#index();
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
    const candidates = this.#tree ? this.#search(this.#tree, x, y) : this.#polygons;
    let touching: PolygonLocator[] | undefined;
    for (const polygon of candidates) {
      if (!holds(polygon.bounds, x, y)) continue;
      const location = polygon.locate(x, y);
      if (location === INTERIOR) return INTERIOR;
      if (location === BOUNDARY) (touching ??= []).push(polygon);
    }
    return touching ? locateOnEdges(touching, x, y) : EXTERIOR;
  }

  #search(tree: Flatbush, x: number, y: number): PolygonLocator[] {
    return tree.search(x, y, x, y).map((index) => this.#polygons[index]!);
  }

  #index(): void {
    if (countEdges(this.#rings) >= FEWEST_INDEXED_EDGES) this.#grid = new CellGrid(this.#rings, this.#bounds);
    if (this.#polygons.length < FEWEST_POLYGONS_IN_TREE) return;
    const tree = new Flatbush(this.#polygons.length);
    for (const { bounds } of this.#polygons) tree.add(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY);
    tree.finish();
    this.#tree = tree;
  }
}

function locateOnEdges(touching: readonly PolygonLocator[], x: number, y: number): Location {
  if (touching.length === 1) return BOUNDARY;
  const corners = touching.map((polygon) => polygon.cornerAt(x, y));
  return isSurrounded(x, y, corners) ? INTERIOR : BOUNDARY;
}
