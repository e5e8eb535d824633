import { SaxesParser } from "saxes";
import type { Points } from "./points.ts";
import { quote } from "./report.ts";
import { type FormatReader, TRACK_LIMITS } from "./track.ts";

interface OpenPoint {
  readonly position: unknown[];
  readonly line: number;
  readonly depth: number;
  readonly start: number;
  /** The elements inside it, extensions included, by name without prefix. */
  readonly names: string[];
  readonly cells: string[];
}

/** Reads the `trkpt` elements. Waypoints and routes are plans, even when they carry a time. */
export function gpxReader(points: Points): FormatReader {
  const { report, columns } = points;
  const parser = new SaxesParser();
  const path: string[] = [];
  const namesDevice = columns.meaningOf("name")?.role === "device";
  let isTraccar = false;
  let device: string | undefined;
  let point: OpenPoint | undefined;
  let content = "";
  let written = 0;
  let lastTag = 0;
  // XML forbids blank lines before the declaration, which pasting leaves.
  let blankLines = 0;
  const line = (): number => parser.line + blankLines;

  const addText = (text: string): void => void (content += text);
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    throw report.error(line(), `not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 120)}`);
  });
  parser.on("doctype", (doctype) => {
    if (doctype.includes("[")) throw report.error(line(), "a DOCTYPE that declares entities or defaults is refused");
  });
  parser.on("opentag", ({ name: full, attributes }) => {
    const name = full.slice(full.indexOf(":") + 1).toLowerCase();
    if (path.length === 0) {
      if (name !== "gpx") throw report.error(line(), `this XML is ${quote(name)}, not GPX`, "convert it to GPX");
      // Traccar leaves out the creator, which GPX requires, and names the track after the device.
      isTraccar = Object.keys(attributes).join() === "version" && attributes.version === "1.0";
    }
    if (path.push(name) > TRACK_LIMITS.nesting) throw report.tooDeep(line());
    content = "";
    lastTag = written;
    if (name === "trk") device = undefined;
    else if (name === "wpt" || name === "rte") report.warn(line(), "skipped a waypoint or a route");
    else if (name === "trkpt") {
      const { lon, lat } = attributes;
      if (point) throw report.error(line(), "a <trkpt> stands inside another");
      point = { position: [lon, lat], line: line(), depth: path.length, start: written, names: [], cells: [] };
    }
  });
  parser.on("closetag", () => {
    const name = path.pop()!;
    const text = content.trim();
    content = "";
    if (!point) {
      if (name === "name" && path.at(-1) === "trk" && (isTraccar || namesDevice)) device = text;
    } else if (path.length < point.depth) {
      const { names, cells, position } = point;
      if (device !== undefined && namesDevice && !names.includes("name")) {
        names.push("name");
        cells.push(device);
      }
      const layout = columns.layoutOf(names, point.line);
      points.add(isTraccar ? { ...layout, isTraccar } : layout, cells, point.line, { position, device, utc: true });
      point = undefined;
    } else if (text !== "" && !point.names.includes(name)) {
      point.names.push(name);
      point.cells.push(text);
    }
  });

  return {
    write(text) {
      if (written === 0) {
        const rest = text.trimStart();
        blankLines += text.slice(0, text.length - rest.length).split("\n").length - 1;
        text = rest;
      }
      written += text.length;
      parser.write(text);
      if (written - (point?.start ?? lastTag) > TRACK_LIMITS.characters)
        throw report.tooLong(point?.line ?? line(), "this element");
    },
    end: () => void parser.close(),
  };
}
