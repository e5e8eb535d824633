import AdmZip from "adm-zip";

export function zip(files) {
  const archive = new AdmZip();
  for (const [name, content] of Object.entries(files)) {
    // A fixed date, so that the same files always give the same bytes.
    archive.addFile(name, Buffer.from(content)).header.time = new Date(2026, 0, 1);
  }
  return archive.toBuffer();
}

/** A .shp with a polygon record for each list of rings. */
export function shp(...shapes) {
  const records = shapes.map((rings, index) => {
    const points = rings.flat();
    const record = Buffer.alloc(52 + 4 * rings.length + 16 * points.length);
    record.writeInt32BE(index + 1, 0);
    record.writeInt32BE(record.length / 2 - 4, 4);
    record.writeInt32LE(5, 8);
    record.writeInt32LE(rings.length, 44);
    let at = record.writeInt32LE(points.length, 48);
    rings.forEach((_, part) => (at = record.writeInt32LE(rings.slice(0, part).flat().length, at)));
    for (const number of points.flat()) at = record.writeDoubleLE(number, at);
    return record;
  });
  const file = Buffer.concat([Buffer.alloc(100), ...records]);
  file.writeInt32BE(9994, 0);
  file.writeInt32BE(file.length / 2, 24);
  file.writeInt32LE(5, 32);
  return file;
}

/** A .dbf with one column, `name`. A row starts with a space, or with * if it is deleted. */
export function dbf(type, ...rows) {
  const header = Buffer.alloc(65);
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(65, 8);
  header.writeUInt16LE(21, 10);
  header.write(`name\0\0\0\0\0\0\0${type}\0\0\0\0\x14`, 32);
  header[64] = 0x0d;
  return Buffer.concat([header, Buffer.from(rows.map((row) => row.padEnd(21)).join(""), "latin1")]);
}

export const PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
