import { type Json, stringifyJson } from "@geosapl/engine";
import { printable } from "@geosapl/language";
import type { Difference } from "./differences.ts";
import type { Change, Ruling } from "./player.ts";

export type Row = Change | Difference;

/** Turns rows into lines one at a time, so that nothing is held back. */
export interface ReplayFormat {
  head(isComparison: boolean): string[];
  lines(row: Row, index: number): string[];
  readonly foot: readonly string[];
}

const iso = (timeMs: number): string => new Date(timeMs).toISOString();
const json = (value: object): string => stringifyJson(value);

/** A change or difference as plain JSON. */
function recordOf(row: Row): object {
  const { longitude, latitude, line, device, timeMs } = row.point;
  return {
    time: iso(row.timeMs),
    ...("against" in row && { until: iso(row.untilMs) }),
    cause: row.cause,
    ...present(row.ruling),
    ...("against" in row && { against: present(row.against) }),
    fix: present({ time: iso(timeMs), longitude, latitude, line, device }),
  };
}

function present(members: object): object {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined));
}

/** Such as `1h 02m 03.5s`. */
export function formatDuration(durationMs: number): string {
  const ms = Math.round(durationMs);
  const [hours, minutes, seconds] = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60, (ms % 60_000) / 1000];
  const padded = (count: number): string => (count < 10 ? `0${count}` : `${count}`);
  if (hours > 0) return `${hours}h ${padded(minutes)}m ${padded(seconds)}s`;
  return minutes > 0 ? `${minutes}m ${padded(seconds)}s` : `${seconds}s`;
}

function why({ reason, conditions, obligations, advice, resource }: Ruling): string {
  const turned = conditions.map(
    ({ file, line, text, result, error }) => `${file}:${line}: ${text} is ${result}${error ? ` (${error})` : ""}`,
  );
  const carried = Object.entries(present({ obligations, advice, resource })).map(
    ([name, value]) => `${name} ${stringifyJson(value as Json)}`,
  );
  return [...(turned.length > 0 ? turned : [reason]), ...carried].join("; ");
}

const WIDTHS = { time: 24, duration: 13, decision: 14, latitude: 10, longitude: 11, line: 7, cause: 5 };
const PLACE = [WIDTHS.latitude, WIDTHS.longitude, WIDTHS.line, WIDTHS.cause];
const CHANGE_WIDTHS = [WIDTHS.time, WIDTHS.decision, ...PLACE];
const DIFFERENCE_WIDTHS = [WIDTHS.time, WIDTHS.duration, WIDTHS.decision, WIDTHS.decision, ...PLACE];

function columns(widths: readonly number[], cells: readonly string[]): string {
  return printable(cells.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join("  ")).trimEnd();
}

const table: ReplayFormat = {
  head(isComparison) {
    const place = ["LATITUDE", "LONGITUDE", "LINE", "CAUSE"];
    return [
      isComparison
        ? columns(DIFFERENCE_WIDTHS, ["TIME", "FOR", "DECISION", "AGAINST", ...place])
        : columns(CHANGE_WIDTHS, ["TIME", "DECISION", ...place, "WHY"]),
    ];
  },
  lines(row) {
    const { timeMs, point, cause, ruling } = row;
    const place = [point.latitude.toFixed(6), point.longitude.toFixed(6), String(point.line), cause];
    if (!("against" in row)) return [columns(CHANGE_WIDTHS, [iso(timeMs), ruling.decision, ...place, why(ruling)])];
    const span = [iso(timeMs), formatDuration(row.untilMs - timeMs)];
    return [
      columns(DIFFERENCE_WIDTHS, [...span, ruling.decision, row.against.decision, ...place]),
      printable(`  decision: ${why(ruling)}`),
      printable(`  against:  ${why(row.against)}`),
    ];
  },
  foot: [],
};

const geojson: ReplayFormat = {
  head: () => ['{"type":"FeatureCollection","features":['],
  lines(row, index) {
    const geometry = { type: "Point", coordinates: [row.point.longitude, row.point.latitude] };
    return [`${index > 0 ? "," : ""}${json({ type: "Feature", geometry, properties: recordOf(row) })}`];
  },
  foot: ["]}"],
};

export const REPLAY_FORMATS = {
  table,
  json: { head: () => [], lines: (row) => [json(recordOf(row))], foot: [] },
  geojson,
} satisfies Record<string, ReplayFormat>;
