import { SEPARATORS, splitRow, TOTAL } from "@geosapl/pdp/tables";
import type { Layout } from "./columns.ts";
import type { LineReader } from "./lines.ts";
import type { Points } from "./points.ts";
import { quote } from "./report.ts";
import { TRACK_LIMITS } from "./track.ts";

const JAVA_DOUBLE = /^\d+\.\d+(?:E-?\d+)?$/;

interface Header {
  readonly names: string[];
  readonly separator: string;
  readonly layout: Layout;
  /** The index of Traccar's address, if the accuracy follows it. Else -1. */
  readonly address: number;
}

/** The header is the first row that names a longitude and a latitude. The separator is the one that shows them. */
export class CsvReader implements LineReader {
  #separators = SEPARATORS;
  #header: Header | undefined;
  /** The row above the header that is most like one. */
  #likeliest = { names: [] as string[], line: 1, score: 0 };
  #titleRows = 0;
  /** A row whose quoted cell runs on. */
  #open: { text: string; line: number } | undefined;

  constructor(private readonly points: Points) {}

  read(text: string, line: number): void {
    const open = this.#open;
    if (open) {
      open.text += `\n${text}`;
      if (open.text.length > TRACK_LIMITS.characters) throw this.points.report.tooLong(open.line, "a quoted cell");
      if (!text.replaceAll('""', "").includes('"')) return;
      this.#open = undefined;
      ({ text, line } = open);
    }
    if (!this.#header) {
      this.#seekHeader(text, line);
      return;
    }
    const cells = splitRow(text, this.#header.separator);
    if (cells) this.#readRow(cells, line, this.#header);
    else this.#open = { text, line };
  }

  end(): void {
    if (this.#open) throw this.points.report.error(this.#open.line, "a quote in this row is never closed");
    if (!this.#header) this.#refuseHeader();
  }

  #seekHeader(text: string, line: number): void {
    const { columns, report } = this.points;
    if (text.trim() === "") return;
    if (++this.#titleRows > TRACK_LIMITS.titleRows) this.#refuseHeader();
    if (/^\s*(?:\[?\{\s*(?:"|$)|<\?xml|<gpx)/.test(text)) {
      throw report.error(line, "JSON or XML begins here, after other text", "remove the lines above it");
    }
    const declared = /^"?sep=(.)/i.exec(text)?.[1];
    if (declared) {
      this.#separators = [declared];
      return;
    }
    for (const separator of this.#separators) {
      const names = splitRow(text, separator) ?? [];
      const roles = new Set(names.map((name) => columns.meaningOf(name)?.role));
      if (roles.has("longitude") && roles.has("latitude")) {
        const layout = columns.layoutOf(names, line);
        columns.checkChosen(line, `the columns are ${listed(names)}`);
        if (!layout.time)
          throw report.mendable(
            line,
            `none of ${listed(names)} is known as a time`,
            "nameColumn",
            "pass --column time=NAME",
          );
        const address = layout.isTraccar ? names.indexOf("address") : -1;
        this.#header = { names, separator, layout, address: names[address + 1] === "accuracy" ? address : -1 };
        return;
      }
      const score = names.filter((name) => /^\p{L}/u.test(name)).length;
      if (names.length > 1 && score > this.#likeliest.score) this.#likeliest = { names, line, score };
    }
  }

  #refuseHeader(): never {
    const { names, line } = this.#likeliest;
    const { report } = this.points;
    if (names.length === 0) {
      const hint = "a track is GPX, GeoJSON, OwnTracks JSON, or CSV with a header such as time,latitude,longitude";
      throw report.error(1, "this is not a track in a known format", hint);
    }
    const message = `no longitude and latitude are found among the columns ${listed(names)}`;
    if (names.join().includes("\uFFFD")) throw report.error(line, message, "save the file as UTF-8");
    throw report.mendable(line, message, "nameColumn", "name them with --column longitude=NAME --column latitude=NAME");
  }

  #readRow(cells: string[], line: number, { names, layout, address, separator }: Header): void {
    const { report } = this.points;
    if (cells.every((cell) => cell === "")) return;
    // Exports that were joined repeat their header.
    if (names.every((name, at) => name === cells[at])) return;
    if (cells[0]!.startsWith("#") && !/\d/.test(cells[layout.latitude!.index] ?? "")) return;
    if (TOTAL.test(cells[0]!) && !/\d/.test(cells[layout.time!.index] ?? "")) {
      report.warn(line, "skipped a row of totals");
      return;
    }
    if (cells.length > names.length && address >= 0) {
      // Traccar quotes nothing, so an address spills over until the accuracy, which always has a decimal point.
      const accuracy = cells.findIndex((cell, at) => at > address && JAVA_DOUBLE.test(cell));
      if (accuracy < 0) throw report.error(line, "no accuracy follows the address in this row");
      cells.splice(address + 1, accuracy - address - 1);
    } else if (cells.length > names.length && cells.slice(names.length).some((cell) => cell !== "")) {
      const message = `this row has ${cells.length} cells, and the header ${names.length}`;
      throw report.error(line, message, `put quotes around a cell that holds ${quote(separator)}`);
    } else if (cells.length < names.length && names[cells.length] !== "") {
      report.warn(line, "this row has fewer cells than the header; the last ones are taken as empty");
    }
    this.points.add(layout, cells, line);
  }
}

function listed(names: string[]): string {
  return names.slice(0, 20).map(quote).join(", ") + (names.length > 20 ? ", …" : "");
}
