// Where each device is. A payload goes from a source (source.ts) through decoders/ into the device's record (tracker/).
// presence/ follows each record through fences, and attributes/ reads both for policies. No file here opens a socket.
import type { Library } from "@geosapl/engine";
import type { PositionSource } from "./source.ts";

export { type FieldName, type Fields, readFields } from "./decoders/fields.ts";
export { idText } from "./decoders/ids.ts";
export { isMocked } from "./decoders/flags.ts";
export { decode, isPositionText } from "./decoders/payload.ts";
export { MOCKED } from "./decoders/rejections.ts";
export { type Device, readDevice } from "./device.ts";
export type { DeviceFix, Position } from "./fix.ts";
export { allowsMocked, CONFIG_VARIABLE, type Options } from "./options.ts";
export * from "./source.ts";
export type { DeviceReport } from "./tracker/state.ts";
export type { DeviceTotals } from "./tracker/totals.ts";
export { forget } from "./tracker/forget.ts";
export { isSameTraccarFix } from "./tracker/relays.ts";
export { report, type ReportOutcome } from "./tracker/report.ts";
export { Tracker } from "./tracker/tracker.ts";

/** A function, so that geometry is loaded only by a PDP whose policies name `location`. */
export async function loadLocationLibrary(sources: readonly PositionSource[]): Promise<Library> {
  return (await import("./attributes/library.ts")).createLocationLibrary(sources);
}

export type { ReaderState } from "./attributes/inspect.ts";
export const loadInspection = (): Promise<typeof import("./attributes/inspect.ts")> =>
  import("./attributes/inspect.ts");
