import { PolicyError } from "@geosapl/language";
import { nameFormat, SAMPLE_BYTES } from "@geosapl/pdp/internal";
import { CsvReader } from "./csv.ts";
import { decodeStream } from "./decode-stream.ts";
import { jsonReader, PREFIXED, recorderReader } from "./json.ts";
import { byLine } from "./lines.ts";
import { Points } from "./points.ts";
import { Report } from "./report.ts";
import { type FormatReader, TRACK_LIMITS, type TrackOptions, type TrackPoint } from "./track.ts";

export { TRACK_LIMITS, TRACK_ROLES, type TrackOptions, type TrackPoint, type TrackRole } from "./track.ts";

/** Enough to tell the formats apart. */
const HEAD_CHARACTERS = 512;

/** The points of a recorded track, in batches and in the order of the file. Throws a PolicyError, also if there is none. */
export async function* readTrack(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  options: TrackOptions = {},
): AsyncIterable<TrackPoint[]> {
  const report = new Report(file, options);
  const points = new Points(report, options);
  let reader: FormatReader | undefined;
  let head = "";
  let sample = Buffer.alloc(0);
  let isEmpty = false;
  async function* sampled(): AsyncGenerator<Uint8Array> {
    for await (const bytes of chunks) {
      if (sample.length < SAMPLE_BYTES) sample = Buffer.concat([sample, bytes.subarray(0, SAMPLE_BYTES)]);
      yield bytes;
    }
  }
  try {
    for await (const text of decodeStream(sampled(), report)) {
      if (reader) reader.write(text);
      else {
        head += text;
        if (head.trimStart().length >= HEAD_CHARACTERS || head.length > TRACK_LIMITS.characters)
          reader = await start(head, points);
      }
      yield* points.batches();
    }
    (reader ?? (await start(head, points))).end();
    yield* points.batches();
    isEmpty = points.count === 0 && !points.untimed;
    if (points.count === 0)
      throw points.untimed ?? report.error(1, "this file holds no point with a position and a time");
    points.columns.checkChosen(1);
    points.speeds.end(report);
  } catch (cause) {
    const named = cause instanceof PolicyError && points.count === 0 && nameFormat(sample, "track", isEmpty);
    if (!named) throw cause;
    report.forget();
    throw report.error(named.line, named.message, named.hint);
  } finally {
    report.flush();
  }
}

async function start(head: string, points: Points): Promise<FormatReader> {
  const reader = await readerFor(head.trimStart(), points);
  reader.write(head.replace(/^\uFEFF+/, ""));
  return reader;
}

async function readerFor(head: string, points: Points): Promise<FormatReader> {
  if (head === "") throw points.report.error(1, "this file is empty");
  if (head.startsWith("<")) return (await import("./gpx.ts")).gpxReader(points);
  // A title row may begin with a bracket too.
  if (/^(?:\{|\[\s*[[\]{])/.test(head) || head.startsWith("\x1e")) return jsonReader(points);
  return byLine(PREFIXED.test(head) ? recorderReader(points) : new CsvReader(points), points.report);
}
