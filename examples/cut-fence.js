// Prints a country of Natural Earth's 1:10m map as a fence file:
//   node examples/cut-fence.js Switzerland > policies/border-crossing/fences/switzerland.geojson
import { createRequire } from "node:module";
import { feature } from "topojson-client";

const world = createRequire(import.meta.url)("world-atlas/countries-10m.json");
const name = process.argv[2];
const country = world.objects.countries.geometries.find(({ properties }) => properties.name === name);

if (!country) {
  console.error("Give a country's English name, such as Switzerland.");
  process.exit(1);
}

const properties = { name, source: "Natural Earth 1:10m (public domain), from the package world-atlas" };
const { geometry } = feature(world, country);
const fence = { type: "FeatureCollection", features: [{ type: "Feature", properties, geometry }] };
console.log(JSON.stringify(fence, (_key, value) => (typeof value === "number" ? Number(value.toFixed(5)) : value)));
