import { firstJsonFault } from "@geosapl/pdp/internal";
import { type Container, isContainer, JsonStream, member } from "./json-stream.ts";
import type { LineReader } from "./lines.ts";
import { isMissing, type Points } from "./points.ts";
import { quote } from "./report.ts";
import { TimedLine } from "./timed-line.ts";
import type { FormatReader } from "./track.ts";

/** The keys under which a document lists its records. */
const COLLECTIONS = new Set(["features", "data", "locations", "positions"]);
const LINES = new Set<unknown>(["LineString", "MultiLineString", "MultiPoint"]);
/** What stands before the JSON: the recorder's time and kind, or the topic as `mosquitto_sub -v` prints it. */
export const PREFIXED = /^(?:\d{4}-\d\d-\d\dT[\d:]+Z\s+\S+\s+|(owntracks\/\S+) )(?=\{)/;

/** Reads GeoJSON features and flat records, such as OwnTracks's: one after another, or in a list. */
export function jsonReader(points: Points): FormatReader {
  const { report, columns } = points;
  let timedLine: TimedLine | undefined;

  const readFeature = (feature: Container): void => {
    const { line } = feature;
    const geometry = member(feature, "geometry");
    const properties = member(feature, "properties");
    const { names = [], values = [] } = isContainer(properties) ? properties : {};
    const type = member(geometry, "type");
    if (type === "Point") {
      const position = member(geometry, "coordinates");
      if (!isContainer(position) && !isMissing(position)) throw report.error(line, "the coordinates are not a list");
      points.add(columns.layoutOf(names, line), values, line, {
        position: isContainer(position) ? position.values : [],
      });
    } else if (!LINES.has(type)) report.warn(line, "skipped a feature that is neither a point nor a line");
    else if (timedLine?.isTimed) {
      const { device } = columns.layoutOf(names, line);
      points.addAll(timedLine.read(device && values[device.index], line));
    } else {
      const hint = "list a time for each position in properties.coordTimes or properties.coordinateProperties.times";
      report.warn(line, "skipped a line without times", hint);
    }
  };

  const readRecord = (record: unknown, line: number): void => {
    if (!isContainer(record) || !record.names)
      throw report.error(line, `expected a JSON object, found ${isContainer(record) ? "a list" : quote(record)}`);
    if (record.names.includes("geometry")) readFeature(record);
    else addFlat(points, record.names, record.values, line);
    timedLine = undefined;
  };

  /** A record may have a list named `data` of its own. */
  const listsRecords = ({ names, key, parent }: Container): boolean => {
    if (names || !parent) return !names;
    if (parent.parent || !COLLECTIONS.has(key ?? "")) return false;
    return !parent.names!.some((name) => name === "_type" || name === "geometry" || /^lat(?:itude)?$/i.test(name));
  };

  return new JsonStream(report, (value, parent, line) => {
    if (!parent) {
      if (isContainer(value) && (!value.names || value.values.some((list) => isContainer(list) && listsRecords(list))))
        return true;
    } else if (parent.names) {
      if (isContainer(value) && value.key === "crs") checkCrs(value, points);
      return false;
    } else if (!listsRecords(parent)) {
      const list = TimedLine.listOf(parent);
      if (list === undefined || (list === "coordinates" && !isContainer(value))) return false;
      return (timedLine ??= new TimedLine(points)).take(list, value, line);
    }
    readRecord(value, line);
    return true;
  });
}

function checkCrs(crs: Container, { report }: Points): void {
  const name = member(member(crs, "properties"), "name");
  if (typeof name !== "string" || /(?:CRS:?84h?|\b4326|\b4979)$/i.test(name)) return;
  throw report.error(crs.line, `the positions are in ${quote(name)}`, "export the track in WGS 84 (EPSG:4326)");
}

function addFlat(points: Points, names: string[], values: unknown[], line: number, device?: string): void {
  const kind = values[names.indexOf("_type")];
  if (typeof kind === "string" && !/^\s*(?:location)?\s*$/i.test(kind))
    points.report.warn(line, "skipped a message that is not a location");
  else if (values[names.indexOf("outdated")] === true) points.report.warn(line, "skipped a fix marked as outdated");
  else points.add(points.columns.layoutOf(names, line), values, line, { device });
}

/** Reads the `.rec` files of the OwnTracks recorder. */
export function recorderReader(points: Points): LineReader {
  return {
    read(written, line) {
      const text = written.trim();
      if (text === "") return;
      const [prefix = "", topic] = PREFIXED.exec(text) ?? [];
      let record: unknown;
      try {
        record = JSON.parse(text.slice(prefix.length));
      } catch {
        // The parser's own message would quote the line.
        const { what, hint } = firstJsonFault(text.slice(prefix.length)) ?? {};
        if (hint) throw points.report.error(line, `not valid JSON: ${what!}`, hint);
      }
      if (!isContainer(record)) throw points.report.error(line, "this line does not end in a valid JSON object");
      addFlat(points, Object.keys(record), Object.values(record), line, topic);
    },
  };
}
