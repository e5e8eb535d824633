import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { type Data, isObject, type Json } from "@geosapl/engine";
import { formatDiagnostic } from "@geosapl/language";
import { type Content, Findings, Folder } from "@geosapl/pdp/internal";
import { type Binding, DISORDER_RULES, PAYLOAD_SHAPES, readTrack, replay } from "@geosapl/testing/internal";
import { REPLAY_FORMATS, type ReplayChoice, ReplayError, type ReplayOptions } from "@geosapl/testing/internal";
import { ReplayReport, type Retained, TRACK_ROLES, type TrackOptions } from "@geosapl/testing/internal";
import type { Command } from "commander";
import { nameOfFile, readJsonArgument } from "../input.ts";
import { loadLibraries } from "../libraries.ts";
import { repeatedOption, valueOption } from "../options.ts";
import { addPdpOptions, defaultFolder, type PdpOptions } from "../pdp.ts";
import { logger, printNote } from "../stderr.ts";
import { printLine } from "../stdout.ts";
import { addSubscriptionOptions, readSubscription, type SubscriptionOptions } from "../subscription.ts";
import { systemReason } from "../system-error.ts";

type Flag = "against" | "format" | "trackDevice" | "payload" | "outOfOrder" | "runOn" | "timeZone" | "dateOrder";

interface Options extends PdpOptions, SubscriptionOptions, Readonly<Partial<Record<Flag, string>>> {
  readonly device?: readonly string[];
  readonly retained?: readonly string[];
  readonly column?: readonly string[];
}

const FORMATS = ["table", "json", "geojson"] as const;
const UNITS_MS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const LONGEST_RUN_ON_DAYS = 366;
const PROGRESS_EVERY_MS = 200;

const HINTS: Record<ReplayChoice, string> = {
  device: "name the device with --device JSON",
  trackDevice: "pick one with --track-device NAME, or give each its part with --device NAME=JSON",
  order: "--out-of-order sort puts the points in order, and --out-of-order skip leaves such points out",
};

export function define(command: Command): void {
  addSubscriptionOptions(addPdpOptions(command))
    .argument("<track>", "GPX, GeoJSON, CSV or OwnTracks JSON lines; - is stdin")
    .addOption(valueOption("--against <folder>", "show only where this folder decides differently"))
    .addOption(valueOption("--format <format>", "table (default), json or geojson"))
    .addOption(repeatedOption("--device <json>", "the device that the track stands for; NAME=JSON for each of several"))
    .addOption(valueOption("--track-device <name>", "the one device to take from a track of several"))
    .addOption(repeatedOption("--retained <topic=json>", "the message on an MQTT topic that is no tracker's"))
    .addOption(valueOption("--payload <shape>", "what mqtt and http give: owntracks, traccar, geojson or plain"))
    .addOption(valueOption("--out-of-order <rule>", "for a point older than the last: refuse (default), sort or skip"))
    .addOption(valueOption("--run-on <duration>", "let time pass after the last point, such as 90s or 10m"))
    .addOption(repeatedOption("--column <role=name>", `the column of a CSV file for ${TRACK_ROLES.join(", ")}`))
    .addOption(valueOption("--time-zone <zone>", "for times that name none, such as Europe/Berlin"))
    .addOption(valueOption("--date-order <order>", "dmy or mdy, for dates such as 03/04/2026"))
    .action(run);
}

async function run(file: string, options: Options): Promise<void> {
  if (file === "-" && options.file === "-") throw new Error("stdin cannot be both the track and the subscription");
  const format = REPLAY_FORMATS[oneOf("--format", options.format, FORMATS) ?? "table"];
  const progress = new Progress();
  const settings = await replayOptions(options, progress);
  const reading = trackOptions(options, settings.logger);
  const folders = [await readFolder(options.dir ?? defaultFolder())];
  if (options.against !== undefined) folders.push(await readFolder(options.against));

  const report = new ReplayReport(format, folders.length > 1);
  const print = async (lines: readonly string[]): Promise<boolean> => {
    if (lines.length === 0) return true;
    if (process.stdout.isTTY) progress.clear();
    return printLine(lines.join("\n"));
  };
  try {
    const track = readTrack(readChunks(file, progress), nameOfFile(file), reading);
    let isRead = true;
    for await (const stretch of replay(folders, track, settings)) {
      if (!(isRead = await print(report.take(stretch)))) break;
      progress.show(stretch.points);
    }
    progress.clear();
    if (isRead && (await print(report.finish()))) printNote(report.summary);
  } catch (cause) {
    progress.clear();
    throw cause instanceof ReplayError ? withPlaceAndHint(cause, nameOfFile(file)) : cause;
  }
  process.exitCode = 0;
}

function withPlaceAndHint(cause: ReplayError, file: string): Error {
  const { message, line, choice } = cause;
  const place = line === undefined ? "" : `${file}:${line}: `;
  return new Error(`${place}${message}${choice ? `\n  hint: ${HINTS[choice]}` : ""}`, { cause });
}

async function replayOptions(options: Options, progress: Progress): Promise<ReplayOptions> {
  const bindings = (options.device ?? []).map(readBinding);
  const isNamed = bindings.map(({ name }) => name !== undefined);
  if (bindings.length > 1 && isNamed.includes(false)) throw new Error("several --device options each need NAME=JSON");
  if (isNamed.includes(true) && options.trackDevice !== undefined) {
    throw new Error("give either --track-device or --device NAME=JSON");
  }
  const aside = (level: keyof typeof logger) => (message: string) => {
    progress.clear();
    logger[level](message);
  };
  return {
    bindings,
    retained: (options.retained ?? []).map(readRetained),
    trackDevice: options.trackDevice,
    payload: oneOf("--payload", options.payload, PAYLOAD_SHAPES),
    disorder: oneOf("--out-of-order", options.outOfOrder, DISORDER_RULES),
    runOnMs: options.runOn === undefined ? 0 : readDuration(options.runOn),
    logger: { info: aside("info"), warn: aside("warn"), error: aside("error") },
    subscription: await readSubscription(options),
    libraries: await loadLibraries(options.library),
  };
}

function readBinding(text: string): Binding {
  const [, name, json = text] = /^([^{]+?)=\s*(\{.*)$/s.exec(text) ?? [];
  const device = readJsonArgument(json, "--device") as Data;
  if (isObject(device)) return { name, device };
  throw new Error(`--device takes a device as policies name it, such as '{"mqtt":"owntracks/ana/phone"}'`);
}

function readRetained(text: string): Retained {
  const [, mqtt, message] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (mqtt === undefined || message === undefined) throw new Error("--retained takes TOPIC=MESSAGE");
  const value = readJsonArgument(message, "--retained") as Json;
  // As from a broker, only an object or array is JSON. "42" is text.
  return { device: { mqtt }, payload: typeof value === "object" && value !== null ? value : message };
}

function readDuration(text: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text) ?? [];
  const durationMs = Math.round(Number(count) * UNITS_MS[unit as keyof typeof UNITS_MS]);
  if (durationMs <= LONGEST_RUN_ON_DAYS * UNITS_MS.d) return durationMs;
  throw new Error(`--run-on takes a number with ms, s, m, h or d, such as 10m, up to ${LONGEST_RUN_ON_DAYS}d`);
}

function trackOptions({ column = [], timeZone, dateOrder }: Options, log: ReplayOptions["logger"]): TrackOptions {
  const columns: Partial<Record<(typeof TRACK_ROLES)[number], string>> = {};
  for (const text of column) {
    const [, written, name] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    const role = oneOf("the role in --column ROLE=NAME", written ?? "", TRACK_ROLES)!;
    if (role in columns) throw new Error(`--column ${role} is given twice`);
    columns[role] = name!;
  }
  return {
    columns,
    timeZone,
    dateOrder: oneOf("--date-order", dateOrder, ["dmy", "mdy"] as const),
    onWarning: (warning) => log.warn(formatDiagnostic(warning)),
  };
}

function oneOf<T extends string>(what: string, value: string | undefined, choices: readonly T[]): T | undefined {
  const choice = choices.find((each) => each === value);
  if (choice === undefined && value !== undefined) throw new Error(`${what} must be one of ${choices.join(", ")}`);
  return choice;
}

async function readFolder(directory: string): Promise<Content> {
  const findings = new Findings();
  const content = await new Folder(directory).read(findings);
  findings.throwIfAny();
  for (const warning of findings.warnings) logger.warn(formatDiagnostic(warning));
  return content;
}

async function* readChunks(file: string, progress: Progress): AsyncGenerator<Uint8Array> {
  try {
    if (file !== "-") progress.totalBytes = (await stat(file)).size;
    const stream: AsyncIterable<Buffer> = file === "-" ? process.stdin : createReadStream(file);
    for await (const chunk of stream) {
      progress.bytes += chunk.length;
      progress.show();
      yield chunk;
    }
  } catch (cause) {
    throw new Error(`cannot read ${nameOfFile(file)}: ${systemReason(cause)}`, { cause });
  }
}

/** One line on stderr that rewrites itself, if that is a terminal. */
class Progress {
  bytes = 0;
  /** 0 for a pipe. */
  totalBytes = 0;
  #points = 0;
  #shownAt = performance.now();
  #width = 0;

  show(points = this.#points): void {
    this.#points = points;
    if (!process.stderr.isTTY || performance.now() - this.#shownAt < PROGRESS_EVERY_MS) return;
    this.#shownAt = performance.now();
    const share = this.totalBytes > 0 ? `, ${Math.floor((100 * this.bytes) / this.totalBytes)}% read` : "";
    const text = `${points.toLocaleString("en-US")} points replayed${share}`;
    this.#width = text.length;
    process.stderr.write(`\r${text}`);
  }

  clear(): void {
    if (this.#width > 0) process.stderr.write(`\r${" ".repeat(this.#width)}\r`);
    this.#width = 0;
  }
}
