import { createRequire } from "node:module";
import { feature } from "topojson-client";

const require = createRequire(import.meta.url);

/** Brazil at 1:10 million, from Natural Earth. */
export function brazil() {
  const world = require("world-atlas/countries-10m.json");
  return feature(
    world,
    world.objects.countries.geometries.find(({ properties }) => properties.name === "Brazil"),
  );
}

/** The counties of the United States, from the Census Bureau. */
export function counties() {
  const us = require("us-atlas/counties-10m.json");
  return feature(us, us.objects.counties);
}

/** Numbers from 0 up to 1 that are the same in each run. */
export function seededRandom(seed = 1) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Positions spread evenly over `[west, south, east, north]`. */
export function positionsIn([west, south, east, north], count, random = seededRandom()) {
  return Array.from({ length: count }, () => [west + (east - west) * random(), south + (north - south) * random()]);
}

export const BRAZIL_BOX = [-74, -34, -34, 5.3];
