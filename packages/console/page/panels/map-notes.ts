import type { DeviceState, StateNotice } from "../../src/protocol.ts";
import { healthOf } from "../device-health.ts";
import { byId, element, fillOnChange, note, setText } from "../dom.ts";
import { formatDuration } from "../format.ts";

const MOST_ALERTS = 3;

/** What is written over the map: how to use it, what is waited for, and which devices are lost. */
export function showMapNotes(state: StateNotice | undefined, fenceCount: number): void {
  const devices = state?.devices ?? [];
  const lost = devices.filter((device) => healthOf(device).isLost).slice(0, MOST_ALERTS);
  const alerts = lost.map((device) => [`${healthOf(device).word}: ${device.label}`, device.error] as const);
  fillOnChange(byId("map-alert"), alerts, () =>
    alerts.map(([title, cause]) =>
      note("warning", element("strong", "", title), cause !== undefined && element("p", "", cause)),
    ),
  );

  let hint = "";
  if (state?.mode === "sandbox" && devices.length > 0)
    hint = `Drag the device, or click to place it${speedNote(devices)}`;
  else if (state && devices.length === 0 && fenceCount === 0) hint = "No fences yet. Drop a file to preview one";
  const dwellMs = dwellLeft(state);
  setText(byId("map-hint"), dwellMs > 0 ? "" : hint);
  setText(byId("dwell-left"), `Inside, with ${formatDuration(dwellMs)} left to dwell.`);
  byId("dwell").hidden = dwellMs === 0;
  byId("skip-dwell").hidden = state?.mode !== "sandbox";
}

/** Milliseconds until every device in a fence has stayed long enough, rounded up to a second. */
export function dwellLeft(state: StateNotice | undefined): number {
  const lefts = state?.devices.map(({ dwellEndsAt = 0 }) => dwellEndsAt - state.now) ?? [];
  return 1000 * Math.ceil(Math.max(0, ...lefts) / 1000);
}

function speedNote(devices: DeviceState[]): string {
  const limit = Math.min(...devices.map(({ maxSpeedMps = Infinity }) => maxSpeedMps));
  return limit === Infinity ? "" : `. The clock jumps ahead to keep it under ${limit} m/s`;
}
