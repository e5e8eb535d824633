// pdp.report: positions that the application hands over.
import { type ErrorValue, isError } from "@geosapl/engine";
import { idText } from "../decoders/ids.ts";
import { type Decoded, decode } from "../decoders/payload.ts";
import { BAD_DEVICE, CLOSED } from "../errors.ts";
import type { Server } from "./server.ts";
import type { Tracker } from "./tracker.ts";

export type ReportOutcome = { accepted: true } | { accepted: false; reason: string; message: string };

/** Never throws for a bad payload. */
export function report(tracker: Tracker, id: unknown, payload: unknown): ReportOutcome {
  const rejection = tracker.isClosed ? CLOSED : take(tracker, idText(id), payload);
  return rejection ? { accepted: false, reason: rejection.code, message: rejection.message } : { accepted: true };
}

function take(tracker: Tracker, name: string | undefined, payload: unknown): ErrorValue | undefined {
  if (name === undefined) {
    tracker.totals.count(undefined, BAD_DEVICE);
    return BAD_DEVICE;
  }
  const { reportedFields, config } = tracker.plan;
  const arrival = tracker.arrivalOf(undefined);
  const readings = reportedFields.map((way) => ({
    way,
    messages: decode(payload, way?.fields, config.allowMocked, arrival.wallTime),
  }));
  const isKnown = ({ way }: (typeof readings)[number]): boolean => hasRecord(tracker.knownReportedServer(way), name);
  // Policies may read payloads by several `fields`, each with records of its own. One that finds nothing in this payload
  // gets it only if it knows the device, or if none does: most fleets have devices of several kinds.
  const meant = readings.length === 1 ? readings : readings.filter((each) => hasFix(each.messages) || isKnown(each));
  const rejections: (ErrorValue | undefined)[] = [];
  tracker.host.batch(() => {
    for (const { way, messages } of meant.length > 0 ? meant : readings) {
      const address = tracker.reportedServer(way).addressAt(name);
      rejections.push(address.receive(messages, arrival));
      tracker.enforce(address.limit, address);
    }
  });
  return rejections.includes(undefined) ? undefined : rejections[0];
}

function hasFix(messages: readonly Decoded[]): boolean {
  return messages.some(({ position }) => !isError(position));
}

function hasRecord(server: Server | undefined, name: string): boolean {
  return server?.addresses.get(name)?.record.last !== undefined;
}
