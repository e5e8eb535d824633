import type { Feature, Geometry, MultiPoint, Point, Position } from "geojson";
import { GeometryError } from "../error.ts";
import { circleVertices, fineCircle } from "../geodesy/fine-circle.ts";
import { ownRadiusOf, radiusAmong } from "./radius.ts";

type Centres = Point | MultiPoint;

/** The Points of checked features that have a radius, and so stand for circles. */
export class Circles {
  /** The indexes of the features that have one. */
  readonly features: number[] = [];
  /** The radii that cannot be read. `isOwn`: the geometry states it, so it is surely meant as a circle. */
  readonly faults: { readonly feature: number; readonly message: string; readonly isOwn: boolean }[] = [];
  readonly #radii = new Map<Centres, number>();

  constructor(private readonly all: readonly Feature[]) {
    all.forEach(({ geometry, properties }, index) => {
      const before = this.#radii.size;
      this.#find(geometry, properties ?? {}, index);
      if (this.#radii.size > before) this.features.push(index);
    });
  }

  verticesAt(toleranceM: number): number {
    let sum = 0;
    for (const [centres, radius] of this.#radii) {
      for (const [, lat] of positionsOf(centres)) sum += circleVertices(lat!, radius, toleranceM);
    }
    return sum;
  }

  /** All the features, with a polygon for each circle. The centres must be longitude and latitude. */
  draw(toleranceM: number): Feature[] {
    const drawn = [...this.all];
    for (const index of this.features) {
      const feature = this.all[index]!;
      drawn[index] = { ...without(feature, "bbox"), geometry: this.#draw(feature.geometry, toleranceM) };
    }
    return drawn;
  }

  #find(geometry: Geometry | null, properties: Record<string, unknown>, feature: number): void {
    if (geometry?.type === "GeometryCollection") {
      // Beside a polygon, a Point is the centre or the label of a circle that is drawn already.
      const isDrawn = geometry.geometries.some(({ type }) => type.endsWith("Polygon"));
      for (const member of geometry.geometries) this.#find(member, isDrawn ? {} : properties, feature);
    }
    if ((geometry?.type !== "Point" && geometry?.type !== "MultiPoint") || geometry.coordinates.length === 0) return;
    let isOwn = true;
    try {
      let radius = ownRadiusOf({ ...geometry });
      isOwn = hasExtent(geometry);
      radius ??= radiusAmong(properties);
      if (radius === undefined && isOwn) throw new GeometryError("its extent has no radius");
      if (radius !== undefined) this.#radii.set(geometry, radius);
    } catch (cause) {
      if (!(cause instanceof GeometryError)) throw cause;
      this.faults.push({ feature, message: cause.message, isOwn });
    }
  }

  #draw(geometry: Geometry, toleranceM: number): Geometry {
    if (geometry.type === "GeometryCollection") {
      const geometries = geometry.geometries.map((member) => this.#draw(member, toleranceM));
      return { ...without(geometry, "bbox"), geometries };
    }
    const radius = this.#radii.get(geometry as Centres);
    if (radius === undefined) return geometry;
    const circles = positionsOf(geometry as Centres).map(([x, y]) => fineCircle(x!, y!, radius, toleranceM));
    const members = without(geometry, "bbox", "extent");
    if (geometry.type === "Point") return { ...members, ...circles[0]!, ...{ center: geometry.coordinates, radius } };
    const coordinates = circles.flatMap((each) => (each.type === "Polygon" ? [each.coordinates] : each.coordinates));
    return { ...members, type: "MultiPolygon", coordinates };
  }
}

function hasExtent(geometry: object): boolean {
  const { extent } = geometry as { extent?: unknown };
  return typeof extent === "object" && extent !== null && "subType" in extent;
}

function positionsOf(centres: Centres): Position[] {
  return centres.type === "Point" ? [centres.coordinates] : centres.coordinates;
}

function without<T extends object>(object: T, ...keys: string[]): T {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key))) as T;
}
