import { blob, geoPackage, wkb } from "../../support/geopackage.js";
import { line, listed, MIB, PERMIT, positionAt, times, write } from "../inputs.js";
import { permitFrom } from "../product.js";

const POINT = { type: "Point", coordinates: [1, 2] };

/** A trial whose input is one fence file. */
const fence = (ending, content) => ({
  input: (size, folder) => write(folder, { "p.sapl": PERMIT, [`fences/a.${ending}`]: content(size) }),
  use: permitFrom,
});

/** A collection of `count` members, each of which is these bytes. */
function collection(count, member) {
  const head = Buffer.of(1, 7, 0, 0, 0, 0, 0, 0, 0);
  head.writeUInt32LE(count, 5);
  return Buffer.concat([head, Buffer.alloc(count * member.length, member)]);
}

function* repeated(count, row) {
  for (let index = 0; index < count; index++) yield row;
}

const columnsOf = (count) => ["geom BLOB", ...times(count - 1, (n) => `c${n} TEXT`)].join();

export const trials = [
  {
    name: "Nested collections in WKB",
    within: 32,
    past: [33, 1_000_000],
    refusal: /more than 32 deep/,
    ...fence("wkb", (levels) =>
      Buffer.concat([Buffer.alloc(9 * levels, Buffer.of(1, 7, 0, 0, 0, 1, 0, 0, 0)), wkb(POINT)]),
    ),
  },
  {
    name: "Positions in WKB",
    large: true,
    within: 3_000_000,
    past: [3_000_001],
    refusal: /3000000 positions/,
    ...fence("wkb", (count) => wkb(line(count))),
  },
  {
    name: "Geometries in WKB",
    large: true,
    within: 1_000_000,
    past: [3_000_001, 29_000_000],
    refusal: /3000000 geometries/,
    ...fence("wkb", (count) => collection(count, collection(0, Buffer.of(0)))),
  },
  {
    name: "Columns of a GeoPackage",
    within: 2000,
    past: [2001],
    refusal: /2000 columns/,
    ...fence("gpkg", (count) => geoPackage([[blob(POINT)]], { columns: columnsOf(count) })),
  },
  {
    name: "Values in a GeoPackage",
    large: true,
    within: 9_000_000,
    past: [10_002_000, 1_000_000_000],
    refusal: /10000000 values/,
    ...fence("gpkg", (count) =>
      geoPackage(repeated(count / 2000, [null]), { columns: columnsOf(2000), pageSize: 4096 }),
    ),
  },
  {
    name: "Rows of a GeoPackage",
    large: true,
    within: 1_000_000,
    past: [3_000_001],
    refusal: /3000000 rows/,
    ...fence("gpkg", (count) => geoPackage(repeated(count, [null]), { columns: columnsOf(1), pageSize: 4096 })),
  },
  {
    name: "Columns of a CSV fence",
    within: 2000,
    past: [2001, 1_000_000],
    refusal: /2000 columns/,
    ...fence("csv", (count) => `wkt${",a".repeat(count - 1)}\nPOINT(1 2)\n`),
  },
  {
    name: "Lines above the header of a CSV fence",
    within: 1000,
    past: [1001, 10_000_000],
    refusal: /no geometry is found/,
    ...fence("csv", (count) => `${"a\n".repeat(count)}wkt\nPOINT(1 2)\n`),
  },
  {
    name: "Rows of a CSV fence",
    large: true,
    within: 1_000_000,
    past: [2_900_000, 20_000_000],
    refusal: /10000000 values/,
    ...fence("csv", (count) => listed("lon,lat\n", count, (n) => positionAt(n % 1000), "\n", "")),
  },
  {
    name: "Cells in a row of a CSV fence",
    large: true,
    within: 9_000_000,
    past: [10_000_001, 250 * MIB],
    refusal: /10000000 values/,
    ...fence("csv", (count) => `wkt,name\nPOINT(1 2)${",".repeat(count)}\n`),
  },
  {
    name: "Positions of KML with commas between them",
    large: true,
    within: 2_900_000,
    past: [3_000_001, 20_000_000],
    refusal: /more than 3 numbers|3000000 positions/,
    ...fence("kml", (count) =>
      listed(
        "<kml><LineString><coordinates>",
        count,
        (n) => `8.${n % 10},47,0`,
        ",",
        "</coordinates></LineString></kml>",
      ),
    ),
  },
];
