// Writes WKB, SQLite files and GeoPackages for tests. Plain JavaScript, since the trials of limits run without a compiler.

const CODES = ["", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"].concat([
  "GeometryCollection",
  "CircularString",
  "CompoundCurve",
  "CurvePolygon",
  "MultiCurve",
  "MultiSurface",
]);

function word(value, bigEndian = true) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bigEndian ? bytes : bytes.reverse();
}

/** `flags`: Z and M are marked as PostGIS does, and not as ISO does. A curved type has `geometries`. */
export function wkb({ type, coordinates, geometries }, options = {}) {
  const { bigEndian = false, z = false, m = false, flags = false, srid } = options;
  const count = (items) => word(items.length, bigEndian);
  const positions = (list) => {
    const size = 2 + z + m;
    const bytes = Buffer.alloc(8 * size * list.length);
    list.forEach(([x, y, height = 0], index) =>
      [x, y, ...(z ? [height] : []), ...(m ? [7] : [])].forEach((number, axis) =>
        bytes[bigEndian ? "writeDoubleBE" : "writeDoubleLE"](number, 8 * (size * index + axis)),
      ),
    );
    return bytes;
  };
  const line = (list) => [count(list), positions(list)];
  const members =
    geometries ?? (type.startsWith("Multi") && coordinates.map((each) => ({ type: type.slice(5), coordinates: each })));
  let body;
  if (members) body = [count(members), ...members.map((member) => wkb(member, { ...options, srid: undefined }))];
  else if (type === "Point") body = [positions([coordinates])];
  else body = type === "Polygon" ? [count(coordinates), ...coordinates.flatMap(line)] : line(coordinates);
  const code = CODES.indexOf(type) + (flags ? z * 2 ** 31 + m * 2 ** 30 : z * 1000 + m * 2000);
  const head = srid === undefined ? [code] : [code + 2 ** 29, srid];
  return Buffer.concat([Buffer.of(+!bigEndian), ...head.map((value) => word(value, bigEndian)), ...body]);
}

/** A GeoPackage's geometry. `envelope` is its code, 0 to 4. */
export function blob(geometry, { envelope = 0, ...options } = {}) {
  const head = Buffer.of(0x47, 0x50, 0, 2 * envelope + !options.bigEndian);
  const box = Buffer.alloc([0, 32, 48, 48, 64][envelope]);
  return Buffer.concat([head, word(4326, options.bigEndian ?? false), box, wkb(geometry, options)]);
}

function varint(value) {
  const bytes = [value % 128];
  while ((value = Math.floor(value / 128)) > 0) bytes.unshift(128 + (value % 128));
  return Buffer.from(bytes);
}

function record(values, encoding) {
  const fields = values.map((value) => {
    const bytes = Buffer.alloc(8);
    if (value === null || value === 0 || value === 1) return [value === null ? 0 : 8 + value, Buffer.alloc(0)];
    if (typeof value === "bigint") return [6, bytes.subarray(0, bytes.writeBigInt64BE(value))];
    if (value === (value | 0)) return [4, word(value)];
    if (typeof value === "number") return [7, bytes.subarray(0, bytes.writeDoubleBE(value))];
    if (typeof value !== "string") return [12 + 2 * value.length, value];
    const text = Buffer.from(value, encoding === 1 ? "utf8" : "utf16le");
    return [13 + 2 * text.length, encoding === 3 ? text.swap16() : text];
  });
  const types = Buffer.concat(fields.map(([type]) => varint(type)));
  const size = varint(types.length + varint(types.length + 1).length);
  return Buffer.concat([size, types, ...fields.map(([, bytes]) => bytes)]);
}

/** `tables` are `[name, sql, rows]`. `encoding` is 1 for UTF-8, 2 for UTF-16LE and 3 for UTF-16BE. */
export function sqlite(tables, { pageSize = 512, encoding = 1 } = {}) {
  const pages = [Buffer.alloc(pageSize)];
  const fill = (page, start, cells, rightmost) => {
    let at = pageSize;
    cells.forEach((cell, index) => {
      cell.copy(page, (at -= Math.max(4, cell.length)));
      page.writeUInt16BE(at, start + (rightmost ? 12 : 8) + 2 * index);
    });
    page[start] = rightmost ? 5 : 13;
    page.writeUInt16BE(cells.length, start + 3);
    page.writeUInt16BE(at % 65_536, start + 5);
    if (rightmost) page.writeUInt32BE(rightmost, start + 8);
    return page;
  };
  const add = (cells, rightmost) => pages.push(fill(Buffer.alloc(pageSize), 0, cells, rightmost));
  const cellOf = (values, id) => {
    const payload = record(values, encoding);
    const least = Math.floor(((pageSize - 12) * 32) / 255) - 23;
    const local = [payload.length, least + ((payload.length - least) % (pageSize - 4)), least].find(
      (size) => size <= pageSize - 35,
    );
    const link = local < payload.length ? [word(pages.length + 1)] : [];
    for (let at = local; at < payload.length; at += pageSize - 4) {
      const next = at + pageSize - 4 < payload.length ? pages.length + 2 : 0;
      pages.push(Buffer.concat([word(next), payload.subarray(at, at + pageSize - 4)], pageSize));
    }
    return Buffer.concat([varint(payload.length), varint(id), payload.subarray(0, local), ...link]);
  };
  /** Gives the number of the root. */
  const tree = (rows) => {
    let [level, cells, used, id] = [[], [], 8, 0];
    for (const row of rows) {
      const cell = cellOf(row, id + 1);
      if (used + Math.max(4, cell.length) + 2 > pageSize) {
        level.push([add(cells), id]);
        [cells, used] = [[], 8];
      }
      cells.push(cell);
      [used, id] = [used + Math.max(4, cell.length) + 2, id + 1];
    }
    level.push([add(cells), id]);
    while (level.length > 1) {
      const [below, size] = [level, Math.ceil(level.length / Math.ceil(level.length / 40))];
      level = Array.from({ length: Math.ceil(below.length / size) }, (_, index) => {
        const children = below.slice(index * size, (index + 1) * size);
        const [last, lastId] = children.pop();
        return [
          add(
            children.map(([page, key]) => Buffer.concat([word(page), varint(key)])),
            last,
          ),
          lastId,
        ];
      });
    }
    return level[0][0];
  };
  const root = tree(
    tables.map(([name, sql, rows]) => [rows ? "table" : "view", name, name, rows ? tree(rows) : 0, sql]),
  );
  // The first page has less room, so it only points at the schema.
  const first = fill(pages[0], 100, [], root);
  first.write("SQLite format 3\0");
  first.writeUInt16BE(pageSize === 65_536 ? 1 : pageSize, 16);
  first.set([1, 1, 0, 64, 32, 32], 18);
  for (const [at, value] of [[28, pages.length], [44, 4], [56, encoding]]) first.writeUInt32BE(value, at); // prettier-ignore
  return Buffer.concat(pages);
}

/** `system` is `[srs_id, organization, code, definition]`. With no `rows`, the layers are views. */
export function geoPackage(rows, options = {}) {
  const { columns = "fid INTEGER PRIMARY KEY, geom GEOMETRY, name TEXT", layers = ["zones"] } = options;
  const [id, ...system] = options.system ?? [1, "EPSG", 4326, "undefined"];
  const table = (name, definitions, content) => [name, `CREATE TABLE ${name} (${definitions})`, content];
  const described = "srs_id INTEGER, organization TEXT, organization_coordsys_id INTEGER, definition TEXT";
  const placed = "table_name TEXT, column_name TEXT, srs_id INTEGER";
  return sqlite(
    [
      table("gpkg_spatial_ref_sys", described, [[id, ...system]]),
      table(
        "gpkg_contents",
        "table_name TEXT, data_type TEXT",
        layers.map((name) => [name, "features"]),
      ),
      table(
        "gpkg_geometry_columns",
        placed,
        layers.map((name) => [name, "geom", id]),
      ),
      ...layers.map((name) => table(name, columns, rows)),
    ],
    options,
  );
}

/** The same file, marked as one that keeps a write-ahead log. */
export const logging = (database) => Buffer.from(database).fill(2, 18, 20);

/** A write-ahead log with a transaction for each of these states of a database. */
export function logOf(states, { pageSize = 512, bigEndian = false } = {}) {
  const sums = [0, 0];
  const summed = (...parts) => {
    const bytes = Buffer.concat(parts);
    for (let at = 0; at < bytes.length; at += 4) {
      const index = (at / 4) % 2;
      sums[index] = (sums[0] + sums[1] + (bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at))) >>> 0;
    }
    return sums.map((sum) => word(sum));
  };
  const salt = [word(11), word(12)];
  const head = [word(0x377f0682 + bigEndian), word(3_007_000), word(pageSize), word(0), ...salt];
  const parts = [...head, ...summed(...head)];
  for (const state of states) {
    for (let number = 1, count = state.length / pageSize; number <= count; number++) {
      const start = [word(number), word(number === count ? count : 0)];
      const page = state.subarray((number - 1) * pageSize, number * pageSize);
      parts.push(...start, ...salt, ...summed(...start, page), page);
    }
  }
  return Buffer.concat(parts);
}
