// Splits the text of a table into its header and its rows.
import { LIMITS } from "@geosapl/engine";
import { GEOMETRY_LIMITS } from "@geosapl/geometry";
import { SEPARATORS, splitRow } from "../tables/index.ts";
import type { Report } from "./report.ts";
import { hasCoordinates, isGeometry, withWholeWkt } from "./table-cells.ts";
import { meaningOf } from "./table-columns.ts";

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

export interface Table {
  /** A table of geometries may have no header, and then its names are empty. */
  readonly header: Row;
  readonly rows: Row[];
  readonly separator: string;
}

interface Line {
  readonly text: string;
  readonly line: number;
  /** Where the next line starts. */
  readonly end: number;
}

const MOST_TITLE_ROWS = 1000;
const MOST_COLUMNS = 2000;
/** What psql prints under its header, and under its rows. */
const [RULE, ROW_COUNT] = [/^[-+|:= ]*-{3}[-+|:= ]*$/, /^\((\d+) (?:rows?|Zeilen?|lignes?|filas?)\)$/];

export function splitTable(text: string, report: Report): Table {
  const { header, separator, start } = findHeader(text, report);
  if (header.cells.length > MOST_COLUMNS) {
    report.refuseLine(header.line, `the table has more than ${MOST_COLUMNS} columns`, undefined, "LIMIT");
  }
  const rows: Row[] = [];
  let [values, counted] = [0, 0];
  const lines = linesOf(text, start);
  for (const first of lines) {
    const { line } = first;
    const stated = ROW_COUNT.exec(first.text.trim())?.[1];
    if (stated !== undefined) {
      const held = rows.length - counted;
      if (held < Number(stated)) report.refuseLine(line, `this counts ${stated} rows, but ${held} stand above it`);
      counted = rows.length;
    }
    if (stated !== undefined || isRule(first.text)) continue;
    let cells = cellsOf(first, separator, report) ?? runOn(first, lines, text, separator, report);
    if (cells.length > header.cells.length) cells = withWholeWkt(cells, separator);
    // Exports that were joined repeat their header.
    if (cells.every((cell) => cell === "") || header.cells.every((name, at) => name && name === cells[at])) continue;
    values += Math.max(cells.length, header.cells.length);
    if (rows.push({ cells, line }) > GEOMETRY_LIMITS.parts || values > LIMITS.valueCount) tooLarge(line, report);
  }
  return { header, rows, separator };
}

export function tooLarge(line: number, report: Report): never {
  const message = `the table holds more than ${LIMITS.valueCount} values or ${GEOMETRY_LIMITS.parts} rows`;
  return report.refuseLine(line, message, undefined, "LIMIT");
}

export function quote(cell: string): string {
  return JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);
}

/** The lines that are not blank, after the one given. */
function* linesOf(text: string, after: Pick<Line, "line" | "end">): Generator<Line, undefined> {
  const lineEnd = /\r\n?|\n|$/g;
  for (let { line, end } = after; end < text.length;) {
    const start = (lineEnd.lastIndex = end);
    const { 0: mark, index } = lineEnd.exec(text)!;
    [line, end] = [line + 1, index + mark.length];
    if (index > start && text.slice(start, index).trim() !== "") yield { text: text.slice(start, index), line, end };
  }
}

function isRule(text: string): boolean {
  return !/[^-+|:= ]/.test(text) && RULE.test(text.slice(0, 200));
}

function cellsOf({ text, line }: Omit<Line, "end">, separator: string, report: Report): string[] | undefined {
  if (text.length > LIMITS.valueCount) {
    for (let count = 0, at = 0; (at = text.indexOf(separator, at) + 1) > 0;) {
      if (++count > LIMITS.valueCount) tooLarge(line, report);
    }
  }
  return splitRow(text, separator);
}

/** The cells of a row in which a quoted cell has line breaks. A stray quote must not swallow the rows that follow. */
function runOn(
  first: Line,
  lines: Iterator<Line, undefined>,
  all: string,
  separator: string,
  report: Report,
): string[] {
  const { line } = first;
  for (let next; (next = lines.next().value);) {
    const bare = next.text.replaceAll('""', "");
    const close = bare.indexOf('"');
    if (close < 0) continue;
    const after = bare.slice(close + 1).replace(/^ +/, "");
    if (after !== "" && !after.startsWith(separator)) break;
    if (!cellsOf({ text: `"${next.text}`, line }, separator, report)) continue;
    const text = `${first.text}\n${all.slice(first.end, next.end)}`.replace(/\r\n?/g, "\n");
    const cells = cellsOf({ text, line }, separator, report);
    if (cells) return cells;
    break;
  }
  return report.refuseLine(line, "a quote in this row is never closed");
}

interface Start {
  readonly header: Row;
  readonly separator: string;
  /** The rows follow this line. */
  readonly start: Pick<Line, "line" | "end">;
}

/** The header is the first row that names a geometry or both axes, or else stands above the first row with a geometry. */
function findHeader(text: string, report: Report): Start {
  let separators = SEPARATORS;
  const above: Line[] = [];
  const begin = (found: Start): Start => {
    const lost = above.find((title) => title.end <= found.start.end && hasCoordinates(title.text));
    if (lost) report.refuseLine(lost.line, "this line has coordinates, but is no row of the table");
    return found;
  };
  for (const line of linesOf(text, { line: 0, end: 0 })) {
    const declared = /^"?sep=(.)/i.exec(line.text)?.[1];
    if (declared) {
      separators = [declared];
      continue;
    }
    const readings = separators
      .map((separator) => ({ separator, cells: withWholeWkt(cellsOf(line, separator, report) ?? [], separator) }))
      .sort((a, b) => b.cells.length - a.cells.length);
    const data = readings.find(({ cells }) => cells.some((cell) => isGeometry(cell) && isWhole(cell)));
    if (data) return begin(headerAbove({ cells: data.cells, line: line.line }, data.separator, above));
    const named = readings.find(({ cells }) => namesAPlace(cells));
    if (named)
      return begin({ header: { cells: named.cells, line: line.line }, separator: named.separator, start: line });
    if (above.push(line) > MOST_TITLE_ROWS) break;
  }
  return refuseHeader(above, report);
}

function isWhole(cell: string): boolean {
  return /(?:[)}]|EMPTY)$/i.test(cell.slice(-5)) || !/[^\da-fx\\']/i.test(cell);
}

function namesAPlace(names: string[]): boolean {
  const roles = new Set(names.slice(0, MOST_COLUMNS).map((name) => meaningOf(name)?.role));
  return roles.has("geometry") || (roles.has("longitude") && roles.has("latitude"));
}

/** The first row above that has the shape of a header, so that any row between the two is read or refused. */
function headerAbove(data: Row, separator: string, above: Line[]): Start {
  const width = data.cells.length;
  for (const line of above) {
    if (hasCoordinates(line.text)) break;
    const cells = splitRow(line.text, separator) ?? [];
    const isFull = cells.length >= width && cells.filter(Boolean).length >= Math.min(2, width);
    // Of a table with one column, only the last line can be told from a title.
    const isLast = width > 1 || above.every((other) => other.end <= line.end || isRule(other.text));
    if (isFull && isLast && !/^#\s/.test(line.text) && !isRule(line.text)) {
      return { header: { cells, line: line.line }, separator, start: line };
    }
  }
  const start = above.findLast(({ text }) => !hasCoordinates(text) && (width === 1 || !text.includes(separator)));
  return {
    header: { cells: data.cells.map(() => ""), line: data.line },
    separator,
    start: start ?? { line: 0, end: 0 },
  };
}

function refuseHeader(lines: Line[], report: Report): never {
  if (lines.length === 0) report.refuse("the file is empty");
  let likeliest = { names: [] as string[], line: 1, score: 0 };
  for (const { text, line } of lines) {
    for (const separator of SEPARATORS) {
      const names = splitRow(text, separator) ?? [];
      const score = names.filter((name) => /^\p{L}/u.test(name)).length;
      if (names.length > 1 && score > likeliest.score) likeliest = { names, line, score };
    }
  }
  const { names, line } = likeliest;
  const among = names.length > 0 ? ` among the columns ${names.slice(0, 20).map(quote).join(", ")}` : "";
  const hint = "a table of zones has a column of WKT, hexadecimal WKB or GeoJSON, or latitude, longitude and radius";
  return report.refuseLine(names.length > 0 ? line : lines[0]!.line, `no geometry is found${among}`, hint);
}
