// GeoJSON has no circle, so each program gives a Point a radius in its own way. docs/fences.md lists them.
import { GeometryError } from "../error.ts";
import { checkRadius } from "../geodesy/fine-circle.ts";
import { metresIn } from "./lengths.ts";

type Members = Readonly<Record<string, unknown>>;

const RADIUS_KEY = /^(?:m|circle|geofence|fence|zone|geometry)?radius(?:in)?([a-z]*)$/;
const UNIT_KEY = /^radius(units?|uom)$/;
const LENGTH = /^\s*(\d+(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+)\s*([a-z][a-z ]*)?$/i;
/** Leaflet's circle marker has a radius in pixels. */
const MARKER = /^circle[ _-]?marker$/i;

const plain = (key: string): string => key.toLowerCase().replace(/[^a-z]/g, "");

/** The radius in metres that a geometry states itself. Throws a GeometryError if it cannot be read. */
export function ownRadiusOf(geometry: Members): number | undefined {
  const { extent } = geometry;
  if (typeof extent !== "object" || extent === null || Array.isArray(extent)) return radiusAmong(geometry);
  return radiusAmong(extent as Members) ?? radiusAmong(geometry);
}

export function isMarker({ shape, type, subType, layerType, point_type }: Members): boolean {
  return [shape, type, subType, layerType, point_type].some((kind) => typeof kind === "string" && MARKER.test(kind));
}

/** The radius in metres among a feature's properties. Throws a GeometryError if it cannot be read. */
export function radiusAmong(members: Members): number | undefined {
  const entries = Object.entries(members).filter(([key]) => /radius/i.test(key));
  if (entries.length === 0) return undefined;
  if (isMarker(members)) return undefined;
  const { units, unit } = members;
  // A bare "unit" may be that of some other property, or no unit at all.
  const statedUnit =
    entries.find(([key]) => UNIT_KEY.test(plain(key)))?.[1] ?? [units, unit].find((name) => metresIn(name));
  const radii = entries.flatMap(([key, value]) => {
    const unitInKey = RADIUS_KEY.exec(plain(key))?.[1];
    const isRadius = unitInKey === "" || metresIn(unitInKey) !== undefined;
    const metres = isRadius && value !== null && value !== "" ? metresOf(value, unitInKey || statedUnit) : 0;
    return metres === 0 ? [] : metres;
  });
  const [first] = radii;
  if (first === undefined) return undefined;
  // One of two units is mostly rounded.
  if (radii.some((other) => Math.abs(other / first - 1) > 0.05)) throw new GeometryError("it has two different radii");
  checkRadius(first);
  return first;
}

function metresOf(given: unknown, unitBeside: unknown): number {
  // As in ASTM F3548: {"value": 300, "units": "M"}.
  const { value = given, unit, units, uom } = (typeof given === "object" ? given : {}) as Members;
  const statedUnit = units ?? unit ?? uom ?? unitBeside;
  const [, digits, unitInText] = (typeof value === "string" && LENGTH.exec(value)) || [];
  if (digits === undefined && typeof value !== "number") throw new GeometryError("its radius is no number");
  const size = metresIn(unitInText ?? (statedUnit || "m"));
  if (size === undefined) throw new GeometryError("the unit of its radius is none of m, km, ft, yd, mi and nmi");
  return Number(digits ?? value) * size;
}
