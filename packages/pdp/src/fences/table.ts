import { isUtf8 } from "node:buffer";
import { LIMITS } from "@geosapl/engine";
import { GeometryError, metresIn, WkbReader } from "@geosapl/geometry";
import type { Geometry } from "geojson";
import { countValues } from "../loading/count-values.ts";
import { decodeText, sniffEncoding } from "../loading/decode.ts";
import { parseAngle, parseMeasure, TOTAL } from "../tables/index.ts";
import { decoderFor } from "./encoding.ts";
import type { Draft } from "./normalize.ts";
import type { Report } from "./report.ts";
import { hasCoordinates, isGeometry, isPoint, readGeometry } from "./table-cells.ts";
import { type Meaning, meaningOf, type Role } from "./table-columns.ts";
import { quote, type Row, splitTable, type Table, tooLarge } from "./table-rows.ts";

interface Column extends Meaning {
  readonly index: number;
  readonly name: string;
}

/** No number of a centre or a radius is longer. */
const LONGEST_NUMBER = 100;

/** Spreadsheets on Windows save CSV in the system's code page. It shows only in names, never in a place. */
export function decodeTable(bytes: Uint8Array, report: Report): string {
  if (bytes[0] === 0xd0 || (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)) {
    const isWorkbook = bytes[0] === 0x50 || (bytes[1] === 0xcf && bytes[2] === 0x11);
    if (isWorkbook) report.refuse("this file is a workbook or an archive", "save the sheet as CSV");
  }
  const isLegacy = sniffEncoding(bytes) === "utf-8" && bytes[0] !== 0xef && !isUtf8(bytes);
  const legacy = isLegacy ? decoderFor("1252")(bytes) : undefined;
  if (legacy === undefined) return decodeText(bytes, report.file);
  report.warn("this is not UTF-8, and is read as Windows-1252", "if names look wrong, save the file as UTF-8");
  return legacy;
}

/** A table with a zone in each row: a geometry, or a centre and a radius. A row that is neither refuses it. */
export function readTable(text: string, report: Report): Draft {
  // Old Windows tools end a file with Ctrl-Z.
  const table = splitTable(text.endsWith("\x1a") ? text.slice(0, -1) : text, report);
  return {
    geoJson: { type: "FeatureCollection", features: new TableReader(table, report).features() },
    definesCircles: true,
  };
}

class TableReader {
  readonly #wkb = new WkbReader();
  readonly #columns: Partial<Record<Role, Column | undefined>>;
  /** The keys of the columns that become properties, with their indexes. */
  readonly #keys = new Map<string, number>();
  readonly #warned = new Set<string>();
  /** Of the latitudes so far, by which a row of totals is told from a place called Total. */
  #sum = 0;

  constructor(
    private readonly table: Table,
    private readonly report: Report,
  ) {
    const { header, rows } = table;
    const known = header.cells.flatMap((name, index) => {
      const meaning = meaningOf(name);
      return meaning ? { ...meaning, name, index } : [];
    });
    const geometry = this.#geometryColumn(known);
    const others = known.filter(({ index }) => index !== geometry?.index);
    const some = (test: (cell: string) => boolean): boolean =>
      !geometry || rows.some(({ cells }) => test(cells[geometry.index] ?? ""));
    const axes = some((cell) => cell === "") ? others : [];
    const [longitude, latitude] = [this.#best(axes, "longitude"), this.#best(axes, "latitude")];
    const hasCentre = longitude && latitude;
    // A column that is only called "unit" may be about something else.
    const isUnit = ({ rank, index }: Column): boolean =>
      rank === 0 || rows.some((row) => metresIn(row.cells[index] ?? ""));
    this.#columns = {
      geometry: geometry ?? (hasCentre ? undefined : known.find(({ role }) => role === "geometry")),
      ...(hasCentre && { longitude, latitude }),
      radius: this.#best(some((cell) => cell === "" || cell.startsWith("{") || isPoint(cell)) ? others : [], "radius"),
      unit: others.find((column) => column.role === "unit" && isUnit(column)),
    };
    this.#takeRowOfUnits();
    header.cells.forEach((name, index) => {
      if (index === this.#columns.geometry?.index || (name === "" && !rows.some(({ cells }) => cells[index]))) return;
      let key = name || `field_${index + 1}`;
      while (this.#keys.has(key)) key += `_${index + 1}`;
      this.#keys.set(key, index);
    });
    const title = [...this.#keys].find(([key]) => key.toLowerCase() === "name");
    if (title && !this.#keys.has("name")) this.#keys.set("name", title[1]);
  }

  features(): unknown[] {
    const features: unknown[] = [];
    const lines: number[] = (this.report.featureLines = []);
    let values = 0;
    for (const row of this.table.rows) {
      if (this.#isRemark(row)) continue;
      try {
        const feature = this.#feature(row);
        if ((values += countValues(feature, LIMITS.valueCount)) > LIMITS.valueCount) tooLarge(row.line, this.report);
        features.push(feature);
        lines.push(row.line);
      } catch (cause) {
        if (!(cause instanceof GeometryError)) throw cause;
        this.report.refuseLine(row.line, cause.message.replace(/^line \d+, column \d+: /, "in the geometry: "));
      }
    }
    return features;
  }

  /** By what it holds. A column of points beside one of outlines has their labels. */
  #geometryColumn(known: Column[]): Column | undefined {
    const { header, rows } = this.table;
    const filled = header.cells.flatMap((name, index): Column | [] => {
      const holds = (test: (cell: string) => boolean): boolean => rows.some(({ cells }) => test(cells[index] ?? ""));
      const isNamed = known.some((column) => column.index === index && column.role === "geometry");
      if (!holds(isGeometry) && !(isNamed && holds(hasCoordinates))) return [];
      const rank = (holds((cell) => isGeometry(cell) && !isPoint(cell)) ? 0 : 2) + Number(!isNamed);
      return { role: "geometry", rank, name, index };
    });
    const [first, second] = filled.sort((a, b) => a.rank - b.rank);
    if (first && second && second.rank < 2) {
      this.#warn(header.line, `the zones are taken from ${quote(first.name)}, and not from ${quote(second.name)}`);
    }
    return first;
  }

  /** Some tables give each column's unit in a row under the header. */
  #takeRowOfUnits(): void {
    const { radius } = this.#columns;
    const cells = this.table.rows[0]?.cells ?? [];
    const metres = radius && metresIn(cells[radius.index]?.replace(/^[([]|[)\]]$/g, ""));
    if (!metres || cells.some((cell) => /\d/.test(cell))) return;
    this.#columns.radius = { ...radius, metres };
    this.table.rows.shift();
  }

  #best(columns: Column[], role: Role): Column | undefined {
    const [first, second] = columns.filter((column) => column.role === role).sort((a, b) => a.rank - b.rank);
    if (first && first.rank === second?.rank) {
      const message = `both ${quote(first.name)} and ${quote(second.name)} could be the ${role}`;
      this.report.refuseLine(this.table.header.line, message, "rename one");
    }
    return first;
  }

  #cell({ cells }: Row, role: Role): string {
    return cells[this.#columns[role]?.index ?? -1] ?? "";
  }

  /** A comment or a row of totals, neither of which has a place. */
  #isRemark(row: Row): boolean {
    const first = row.cells[0]!;
    const [isComment, isTotal] = [first.startsWith("#"), TOTAL.test(first)];
    if ((!isComment && !isTotal) || row.cells.some(isGeometry)) return false;
    const latitude = this.#cell(row, "latitude").slice(0, LONGEST_NUMBER);
    const isSum = isTotal && row !== this.table.rows[1] && Math.abs(parseAngle(latitude, "NS") - this.#sum) < 1e-6;
    if (!isSum && (/\d/.test(latitude) || hasCoordinates(row.cells.join(" ")))) return false;
    if (isTotal) this.#warn(row.line, "skipped a row of totals");
    return true;
  }

  #feature(row: Row): unknown {
    const { cells, line } = row;
    const { header, separator } = this.table;
    const width = header.cells.length;
    if (cells.length > width && cells.slice(width).some((cell) => cell !== "")) {
      const message = `this row has ${cells.length} cells, and the header ${width}`;
      this.report.refuseLine(line, message, `put quotes around a cell that holds ${quote(separator)}`);
    }
    if (cells.length < width && header.cells[cells.length] !== "") {
      this.#warn(line, "this row has fewer cells than the header; the last ones are taken as empty");
    }
    const written = this.#cell(row, "geometry");
    const geometry = written === "" ? this.#centre(row) : readGeometry(written, this.#wkb);
    if (!geometry) this.#warn(line, "an empty point is passed over");
    const isCircle = geometry?.type === "Point" && this.#columns.radius !== undefined;
    const { longitude, latitude, radius, unit } = this.#columns;
    const spent = [...(written === "" ? [longitude, latitude] : []), ...(isCircle ? [radius, unit] : [])];
    const properties = Object.fromEntries(
      [...this.#keys]
        .filter(([, index]) => !spent.some((column) => column?.index === index))
        .map(([key, index]) => [key, cells[index] || null]),
    );
    if (!isCircle) return { type: "Feature", geometry, properties };
    const metres = this.#radius(row, written === "" ? "" : ".");
    const extent = { subType: "Circle", radius: metres };
    return { type: "Feature", geometry: { ...geometry, extent }, properties: { ...properties, radius: metres } };
  }

  #centre(row: Row): Geometry {
    if (!this.#columns.latitude) throw new GeometryError("this row has no geometry");
    const angle = (role: "longitude" | "latitude", hemispheres: "EW" | "NS", most: number): number => {
      const cell = this.#cell(row, role);
      const degrees = cell.length > LONGEST_NUMBER ? NaN : parseAngle(cell, hemispheres);
      if (cell === "") throw new GeometryError(`this row has no ${role}`);
      if (!(Math.abs(degrees) <= most)) throw new GeometryError(`${quote(cell)} is not a ${role} in degrees`);
      return degrees;
    };
    const coordinates = [angle("longitude", "EW", 360), angle("latitude", "NS", 90)];
    this.#sum += coordinates[1]!;
    return { type: "Point", coordinates };
  }

  /** In metres. The unit is that of the cell, or else of the column of units, or else of the header. */
  #radius(row: Row, fallbackMark: string): number {
    const { name, metres, isDiameter, isGuess } = this.#columns.radius!;
    if (isGuess) this.#warn(this.table.header.line, `the column ${quote(name)} is read as the radius`);
    const cell = this.#cell(row, "radius");
    if (cell === "") throw new GeometryError("this row has no radius");
    const [, digits = "", ownUnit] = /^(.*\d)\s*(\p{L}[\p{L} .]*)?$/u.exec(cell.slice(0, LONGEST_NUMBER)) ?? [];
    const unit = ownUnit ?? this.#cell(row, "unit");
    const factor = unit === "" ? (metres ?? 1) : (metresIn(unit.replace(/\.$/, "")) ?? NaN);
    if (Number.isNaN(factor)) {
      throw new GeometryError(`${quote(unit || name)} names no unit that is known: m, km, ft, yd, mi or nmi`);
    }
    const mark = /[.,]/.exec(this.#cell(row, "latitude") + this.#cell(row, "longitude"))?.[0] ?? fallbackMark;
    // With semicolons between cells, a comma may be the decimal mark although a geometry has points.
    const isInDoubt = fallbackMark !== "" && this.table.separator === ";";
    const number = parseMeasure(digits, "accuracy", undefined, isInDoubt ? "" : mark);
    if (number === undefined) {
      throw new GeometryError(`the radius ${quote(cell)} may have decimals or thousands; write it without the mark`);
    }
    const radius = Number(((number * factor) / (isDiameter ? 2 : 1)).toPrecision(15));
    if (!(radius > 0 && radius < Infinity) || cell.length > LONGEST_NUMBER) {
      throw new GeometryError(`the radius ${quote(cell)} is not a length above 0`);
    }
    return radius;
  }

  /** Each message is given once, at its first line. */
  #warn(line: number, message: string): void {
    if (!this.#warned.has(message)) this.report.warn(`line ${line}, column 1: ${message}`);
    this.#warned.add(message);
  }
}
