// The files that the console's page needs beside its script, as a plugin of its build.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { feature } from "topojson-client";

const PAGE = fileURLToPath(new URL("../packages/console/page", import.meta.url));
// Later ones override earlier ones.
const STYLES = ["base", "panels", "map", "layout"].map((name) => join(PAGE, "styles", `${name}.css`));

const { resolve } = createRequire(import.meta.url);
const read = (path) => readFileSync(path, "utf8");

export function consoleAssets() {
  return {
    name: "console-assets",
    generateBundle(_options, bundle) {
      const atlas = resolve("world-atlas/countries-50m.json");
      const modules = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
      const assets = {
        "index.html": read(join(PAGE, "index.html")),
        "icon.svg": read(join(PAGE, "icon.svg")),
        "page.css": [resolve("leaflet/dist/leaflet.css"), ...STYLES].map(read).join("\n"),
        "countries.json": JSON.stringify(countries(JSON.parse(read(atlas)))),
        "licences.txt": licences([...modules, atlas]),
      };
      for (const [fileName, source] of Object.entries(assets)) this.emitFile({ type: "asset", fileName, source });
    },
  };
}

/** The licence of each package that these files belong to. */
function licences(files) {
  const folders = files.flatMap((file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(read(join(folder, "package.json")));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled into the console, and has no licence file`);
    return `== ${name} ${version}\n\n${read(join(folder, licence)).trim()}\n`;
  });
  const preface =
    "The console's page contains these packages. The outlines are Natural Earth's, in the public domain.\n";
  return [preface, ...notices].join("\n");
}

/** Largest first, which is the order in which their names get room on the map. */
function countries(atlas) {
  return feature(atlas, atlas.objects.countries)
    .features.map(({ properties: { name }, geometry: { type, coordinates } }) => {
      const rings = (type === "Polygon" ? coordinates : coordinates.flat()).map(flatten);
      return { name, rings: rings.sort((first, second) => areaOf(second) - areaOf(first)) };
    })
    .sort((first, second) => areaOf(second.rings[0]) - areaOf(first.rings[0]));
}

const round = (degrees) => Number(degrees.toFixed(3));

/** The atlas's rings lie on a sphere: some cross the antimeridian, and Antarctica's goes round the pole. */
function flatten(ring) {
  let previous = ring[0][0];
  const points = ring.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  const [start] = points[0];
  if (Math.abs(previous - start) > 180) points.push([previous, -90], [start, -90]);
  const turns = Math.round(points.reduce((sum, [longitude]) => sum + longitude, 0) / points.length / 360);
  return points.map(([longitude, latitude]) => [round(longitude - 360 * turns), round(latitude)]);
}

/** In square degrees. */
function areaOf(ring) {
  const strips = ring.map(([x, y], index) => (x - ring.at(index - 1)[0]) * (y + ring.at(index - 1)[1]));
  return Math.abs(strips.reduce((sum, strip) => sum + strip, 0)) / 2;
}
