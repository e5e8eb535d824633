// Writes packages/geometry/src/crs/epsg.tsv from PROJ's database. Needs Debian's proj-data, python3-pyproj and sqlite3.
//
// A system is left out unless proj4 agrees with PROJ within 5 cm across its area, and its datum either has a Helmert
// shift to WGS84 or is a modern one on the GRS80 or WGS84 ellipsoid. Of several shifts it takes the one that covers most
// of the system's area, and of those the most accurate.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import proj4 from "proj4";

const DATABASE = "/usr/share/proj/proj.db";
const run = (program, ...args) => JSON.parse(execFileSync(program, args, { maxBuffer: 2 ** 30 }));
const query = (sql) => run("sqlite3", "-json", DATABASE, sql);

const ASK_PROJ = `
import json, warnings, pyproj
warnings.simplefilter("ignore")
rows = []
for kind in ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "PROJECTED_CRS", "COMPOUND_CRS"]:
    for code in pyproj.get_codes("EPSG", kind, allow_deprecated=True):
        try:
            whole = pyproj.CRS.from_epsg(code)
            crs = whole.sub_crs_list[0] if whole.is_compound else whole
            text = crs.to_proj4()
            west, south, east, north = crs.area_of_use.bounds
            east += 360 * (east < west)
            places = [((west + (east - west) * u + 180) % 360 - 180, south + (north - south) * v) for u, v in [(.5, .5), (.2, .3), (.8, .7)]]
            project = None if crs.is_geographic else pyproj.Proj(text)
            rows.append(dict(code=int(code), text=text, datum=crs.datum.name, area=[west, south, east, north], dimension=len(whole.axis_info),
                axes=[[a.name, a.direction, a.unit_name] for a in crs.axis_info], samples=[[p, project(*p)] for p in places if project]))
        except Exception:
            pass
print(json.dumps(rows).replace("Infinity", "null"))`;

const unit = (column) => `(select conv_factor from unit_of_measure where auth_name = 'EPSG' and code = h.${column})`;
const SHIFTS = `
  select d.name datum, h.target_crs_code target, h.method_code method, coalesce(h.accuracy, 999) accuracy, h.code,
    tx, ty, tz, rx, ry, rz, scale_difference scale, ${unit("translation_uom_code")} metres,
    ${unit("rotation_uom_code")} radians, ${unit("scale_difference_uom_code")} ratio,
    e.west_lon west, e.south_lat south, e.east_lon east, e.north_lat north
  from helmert_transformation h
    join geodetic_crs g on g.auth_name = 'EPSG' and g.code = h.source_crs_code
    join geodetic_datum d on d.auth_name = 'EPSG' and d.code = g.datum_code
    join usage u on u.object_table_name = 'helmert_transformation' and u.object_auth_name = 'EPSG' and u.object_code = h.code
    join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
  where h.auth_name = 'EPSG' and not h.deprecated and h.method_code in (9603, 9606, 9607) and h.target_crs_code in (4326, 4258)`;
const COORDINATE_FRAME = 9607;
const ARC_SECONDS = (180 * 3600) / Math.PI;

// A datum on another prime meridian has its name in brackets, and the same shift.
const baseName = (datum) => datum.replace(/ \([A-Z][a-z]+\)$| ensemble$/, "");
const shifts = query(SHIFTS);
const esriNames = new Map(
  query(`select code, alt_name name from alias_name where auth_name = 'EPSG' and source = 'ESRI'
    and table_name in ('geodetic_crs', 'projected_crs') order by rowid`).map(({ code, name }) => [Number(code), name]),
);

function shareCovered([west, south, east, north], shift) {
  const shiftEast = shift.east + (shift.east < shift.west ? 360 : 0);
  const across = [-360, 0, 360].map((turn) => Math.min(east, shiftEast + turn) - Math.max(west, shift.west + turn));
  const up = Math.min(north, shift.north) - Math.max(south, shift.south);
  return Math.ceil((10 * Math.max(0, ...across) * Math.max(0, up)) / ((east - west) * (north - south)) - 0.01);
}

/** As +towgs84 takes it; empty if there is none to make, and undefined if it is unknown. */
function shiftOf({ datum, area, text }) {
  const [best] = shifts
    .filter((shift) => baseName(shift.datum) === baseName(datum) && shareCovered(area, shift) > 0)
    .sort(
      (a, b) =>
        shareCovered(area, b) - shareCovered(area, a) ||
        b.target - a.target ||
        a.accuracy - b.accuracy ||
        b.code - a.code,
    );
  const isModern =
    /ellps=(GRS80|WGS84)|datum=(WGS84|NAD83)/.test(text) || datum.startsWith("World Geodetic System 1984");
  // Between modern frames, a shift is within what a satellite fix is off by anyway.
  if (isModern && (!best || Math.hypot(best.tx, best.ty, best.tz) * best.metres < 3)) return "";
  if (!best) return undefined;
  const turn = (best.method === COORDINATE_FRAME ? -1 : 1) * best.radians * ARC_SECONDS;
  const moves = [best.tx, best.ty, best.tz].map((length) => length * best.metres);
  const turns = best.rx === null ? [] : [best.rx * turn, best.ry * turn, best.rz * turn, best.scale * best.ratio * 1e6];
  return [...moves, ...turns].map((value) => Number(value.toFixed(6))).join();
}

function projectionOf({ text }) {
  return text
    .replace("+datum=NAD27", "+ellps=clrk66")
    .replace("+datum=NAD83", "+ellps=GRS80")
    .replace(/ \+(no_defs|type=crs|wktext|units=m\b|vunits=\S+|towgs84=\S+)/g, "");
}

function agreesWithProj(system) {
  const projection = projectionOf(system);
  if (system.samples.length === 0) return system.axes[0][2].startsWith("degree");
  if (/\+axis=(?!wsu)/.test(projection)) return false;
  try {
    const converter = proj4(projection, "WGS84");
    return system.samples.every(([[longitude, latitude], position]) => {
      const [x, y] = converter.forward(position, projection.includes("+axis="));
      const [backX, backY] = converter.inverse([x, y], projection.includes("+axis="));
      const returns = Math.hypot(backX - position[0], backY - position[1]) < 1;
      return (
        returns && Math.hypot((x - longitude) * Math.cos((latitude * Math.PI) / 180), y - latitude) < 0.05 / 111_000
      );
    });
  } catch {
    return false;
  }
}

const systems = run("/usr/bin/python3", "-c", ASK_PROJ).sort((a, b) => a.code - b.code);
const lines = systems.flatMap((system) => {
  const shift = shiftOf(system);
  if (shift === undefined || !agreesWithProj(system)) return [];
  const flags = (/northing|latitude/i.test(system.axes[0][0]) ? "n" : "") + (system.dimension === 3 ? "3" : "");
  const projection = projectionOf(system).replace("+proj=", "").replaceAll(" +", " ");
  return [[system.code, flags, projection, shift, esriNames.get(system.code) ?? "-"].join("\t")];
});

const [{ value: version }] = query("select value from metadata where key = 'EPSG.VERSION'");
const header = [
  `# Derived by scripts/epsg-table.js from the EPSG Geodetic Parameter Dataset ${version}, which IOGP owns (https://epsg.org),`,
  "# by way of PROJ's database. Columns: code, flags (n: northing first, 3: has heights), projection, shift, Esri's name.",
];
writeFileSync(new URL("../packages/geometry/src/crs/epsg.tsv", import.meta.url), [...header, ...lines, ""].join("\n"));
console.log(`${lines.length} of ${systems.length} systems`);
