import type { StateNotice } from "../../src/protocol.ts";
import { healthOf } from "../device-health.ts";
import { byId, element, fillOnChange, note, setText } from "../dom.ts";

const MOST_ALERTS = 3;

/** What is written over the map: how to use it, and which devices are lost. */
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
  if (state?.mode === "sandbox" && devices.length > 0) hint = "Drag the device, or click to place it";
  else if (state && devices.length === 0 && fenceCount === 0) hint = "No fences yet. Drop a file to preview one";
  setText(byId("map-hint"), hint);
}
