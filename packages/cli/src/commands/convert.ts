import { createReadStream, existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { stringifyJson } from "@geosapl/engine";
import { GeometryError, toGml, toKml, toWkt } from "@geosapl/geometry";
import { type Diagnostic, diagnoseFile, formatDiagnostic, PolicyError, type Problem } from "@geosapl/language";
import { loadFenceReader, MOST_BYTES } from "@geosapl/pdp/internal";
import type { Command } from "commander";
import type { FeatureCollection, Geometry } from "geojson";
import { valueOption } from "../options.ts";
import { readSimplification, simplifyFence } from "../simplify-fence.ts";
import { logger } from "../stderr.ts";
import { printLine } from "../stdout.ts";
import { systemReason } from "../system-error.ts";

interface Options {
  readonly to?: string;
  readonly output?: string;
  readonly simplify?: string;
  readonly side?: string;
}

type Writer = (fence: FeatureCollection) => string;

const WRITERS = new Map<string, Writer>([
  ["geojson", (fence) => stringifyJson(fence)],
  ["json", (fence) => stringifyJson(fence)],
  ["wkt", (fence) => toWkt((fence.features.length === 1 ? fence.features[0]?.geometry : undefined) ?? fence)],
  ["kml", toKml],
  ["gml", toGml],
]);

export function define(command: Command): void {
  command
    .argument("<file>", "GeoJSON, KML, KMZ, GML, WKT, WKB, GPX, CSV, GeoPackage or a zipped Shapefile")
    .addOption(valueOption("--to <format>", "geojson, wkt, kml or gml; by default the ending of -o, or geojson"))
    .addOption(valueOption("-o, --output <file>", "write to this file in place of stdout"))
    .addOption(valueOption("--simplify <metres>", "use fewer vertices, and move no outline farther than this"))
    .addOption(valueOption("--side <side>", "with --simplify: inner never adds ground, outer never gives any up"))
    .action(run);
}

async function run(file: string, { to, output, simplify, side }: Options): Promise<void> {
  const target = output === "-" ? undefined : output;
  const format = (to ?? (extname(target ?? "").slice(1) || "geojson")).toLowerCase();
  const write = WRITERS.get(format);
  if (!write) throw new Error(`cannot write ${format}: --to takes geojson, wkt, kml or gml`);
  const simplification = readSimplification(simplify, side);

  const { readFenceFile, withLog } = await loadFenceReader();
  const warnings: Diagnostic[] = [];
  const log = /\.gpkg$/i.test(file) && existsSync(`${file}-wal`) ? await readBytes(`${file}-wal`) : undefined;
  const fence = readFenceFile(withLog(await readBytes(file), log), file, warnings) as unknown as FeatureCollection;
  for (const warning of warnings) logger.warn(formatDiagnostic(warning));

  if (!format.endsWith("json") && fence.features.some(({ geometry }) => hasHeights(geometry))) {
    logger.warn(`${format} has no place for the height limits of ${file}, so they are left out`);
  }
  const simplified = simplification && blaming(file, () => simplifyFence(fence, simplification));
  // Every writer prints numbers in full. Rounding them could move an edge to the wrong side.
  const text = blaming(file, () => write(simplified?.fence ?? fence).trimEnd());
  if (target === undefined) await printLine(text);
  else await writeFile(target, `${text}\n`).catch((cause: unknown) => refuseAccess(target, "write", cause));
  if (simplified) logger.info(simplified.summary);
  process.exitCode = 0;
}

function hasHeights(geometry: Geometry | null): boolean {
  if (!geometry) return false;
  if (["layer", "floor", "ceiling"].some((member) => member in geometry)) return true;
  return geometry.type === "GeometryCollection" && geometry.geometries.some(hasHeights);
}

function blaming<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof GeometryError)) throw cause;
    return refuse(file, { code: "INVALID_FENCE", message: cause.message });
  }
}

async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    // `end` is inclusive, so a file over the limit shows by one byte.
    const stream: AsyncIterable<Buffer> = createReadStream(file, { end: MOST_BYTES.fence });
    for await (const chunk of stream) chunks.push(chunk);
  } catch (cause) {
    refuseAccess(file, "read", cause);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length <= MOST_BYTES.fence) return bytes;
  return refuse(file, { code: "LIMIT", message: `this is larger than ${MOST_BYTES.fence / 2 ** 20} MiB` });
}

function refuseAccess(file: string, verb: string, cause: unknown): never {
  return refuse(file, { code: "UNREADABLE", message: `cannot ${verb} this file: ${systemReason(cause)}` });
}

function refuse(file: string, problem: Problem): never {
  throw new PolicyError([diagnoseFile(file, problem)]);
}
