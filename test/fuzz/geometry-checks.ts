import assert from "node:assert/strict";
import { readFeatureCollection } from "@geosapl/geometry";

const MEMBERS = { FeatureCollection: "features", Feature: "geometry", GeometryCollection: "geometries" };

export const positionsOf = (value) => {
  if (value === null) return [];
  if (Array.isArray(value)) return typeof value[0] === "number" ? [value] : value.flatMap(positionsOf);
  return positionsOf(value[MEMBERS[value.type] ?? "coordinates"]);
};
export const isOnEarth = ([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;

export function checkFinite(value) {
  const isFinite = (position) => position.length >= 2 && position.every((x) => Number.isFinite(Number(x)));
  assert(positionsOf(value).every(isFinite), "a position is not finite");
}

export function checkGeometry(value) {
  checkFinite(value);
  readFeatureCollection(value);
}

export function checkOnEarth(value) {
  checkGeometry(value);
  assert(positionsOf(value).every(isOnEarth), "a position is not on the Earth");
}

/** Altitudes are left out, which a writer drops unless every position has one. */
export const roundTrip = (write, read) => (value) => {
  checkGeometry(value);
  const flat = (geoJson) =>
    positionsOf(geoJson)
      .map(([x, y]) => [x + 0, y + 0])
      .join(" ");
  assert(flat(read(write(value))) === flat(value), "what is written is not read back");
};
