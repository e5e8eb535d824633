// Traccar and Home Assistant send an old fix again with a new time, or without what made it doubtful. This recognises it.
import { type ErrorValue, isError } from "@geosapl/engine";
import { MOCKED, RefusedPosition } from "../decoders/rejections.ts";
import { UNDATED } from "../errors.ts";
import { type Fix, type Position, saysTheSame } from "../fix.ts";
import { TICK_MS } from "./box.ts";
import type { Arrival, DeviceRecord } from "./record.ts";

type Place = Pick<Position, "time" | "lon" | "lat">;

/** Traccar's latest fix, which its heartbeats copy, and what was wrong with it. */
interface Doubt extends Place {
  readonly isMocked: boolean;
  readonly relayedAt: number;
}

/** Beside the records, since few have one. */
const doubts = new WeakMap<DeviceRecord, Doubt>();

/** MySQL rounds the time that Traccar stores to a second, and MariaDB cuts it off, while the socket has the fraction. */
function mayBeOneTime(first: number, second: number): boolean {
  return first === second || (Math.abs(first - second) < TICK_MS && (first % TICK_MS === 0 || second % TICK_MS === 0));
}

export function isSameTraccarFix(first: Place, second: Place): boolean {
  return first.lon === second.lon && first.lat === second.lat && mayBeOneTime(first.time, second.time);
}

/** The position in a message that Traccar has passed on, be it a fix or not. */
export function traccarPositionIn(message: Position | ErrorValue): Position | undefined {
  const position = message instanceof RefusedPosition ? message.position : message;
  return !isError(position) && position.relay === "traccar" ? position : undefined;
}

/** The message as it was when it first came, if it has come before. */
export function asFirstSent(
  message: Position | ErrorValue,
  record: DeviceRecord,
  arrival: Arrival,
): Position | ErrorValue {
  const position = traccarPositionIn(message);
  if (position) return fromTraccar(message, position, record, arrival);
  if (isError(message)) return message;
  if (message.isTimeInferred) return noNewerThanUndated(message, record.last, arrival);
  return isRestored(message, record.last) ? { ...message, time: record.last!.time } : message;
}

/** An inferred time may be that of the answer, or of another day, so it earns nothing that no time would. */
function noNewerThanUndated(
  position: Position,
  last: Fix | undefined,
  { delivery, sentAt }: Arrival,
): Position | ErrorValue {
  if (delivery === "stored" && sentAt === undefined) return UNDATED;
  const isServedAgain = delivery === "polled" && last !== undefined && saysTheSame(position, last);
  return { ...position, time: Math.min(position.time, sentAt ?? (isServedAgain ? last.time : Infinity)) };
}

/** How far ahead Traccar's latest position is dated, else 0. Until that time, Traccar withholds the device's true fixes. */
export function withheldForMs(firstSent: Position | ErrorValue, { delivery }: Arrival): number {
  const position = delivery === "polled" ? traccarPositionIn(firstSent) : undefined;
  return position?.relayedAt === undefined ? 0 : position.time - position.relayedAt;
}

/** The messages of one device in a list, where a heartbeat that copies a mocked fix among them is refused too. */
export function withCopiesRefused(messages: readonly (Position | ErrorValue)[]): readonly (Position | ErrorValue)[] {
  const mocked = messages.filter((message) => isError(message) && message.code === MOCKED.code);
  if (mocked.length === 0) return messages;
  const byTime = new Map(mocked.map(traccarPositionIn).map((position) => [position?.time, position]));
  return messages.map((message) => {
    if (isError(message)) return message;
    const original = byTime.get(message.time);
    return original && isSameTraccarFix(original, message) ? new RefusedPosition(MOCKED, message) : message;
  });
}

export function copyDoubt(from: DeviceRecord, to: DeviceRecord): void {
  const doubt = doubts.get(from);
  if (doubt) doubts.set(to, doubt);
}

export function forgetDoubt(record: DeviceRecord): void {
  doubts.delete(record);
}

/** Home Assistant dates a state anew when it restarts, and when any other attribute changes. */
function isRestored({ relay, time, lon, lat, accuracy }: Position, last: Fix | undefined): boolean {
  if (relay !== "home-assistant" || !last || time <= last.time) return false;
  return lon === last.lon && lat === last.lat && Object.is(accuracy, last.accuracy);
}

function fromTraccar(
  message: Position | ErrorValue,
  position: Position,
  record: DeviceRecord,
  { delivery, wallTime }: Arrival,
): Position | ErrorValue {
  const { last } = record;
  const { maxClockSkewMs, allowMocked } = record.address.server.tracker.plan.config;
  const { lon, lat } = position;
  const before = doubts.get(record);
  const doubt = before && isSameTraccarFix(before, position) ? before : undefined;
  // What is polled is Traccar's latest, so it is never late.
  const isLast =
    last?.isDated &&
    (isSameTraccarFix(last, position) ||
      (delivery === "polled" && position.time <= last.time && mayBeOneTime(position.time, last.time)));
  const time = isLast ? last.time : position.time;
  const firstSeenAt = isLast ? last.time - last.aheadMs : wallTime;
  const relayedAt = Math.min(position.relayedAt ?? Infinity, firstSeenAt, doubt?.relayedAt ?? Infinity);
  const isMocked = (isError(message) && message.code === MOCKED.code) || (doubt?.isMocked === true && !allowMocked);

  const isPast = before !== undefined && !doubt && time < before.time;
  if (isMocked || time - relayedAt > maxClockSkewMs) {
    if (!isPast || delivery === "polled") doubts.set(record, { time, lon, lat, isMocked, relayedAt });
  } else if (before && !isPast) doubts.delete(record);

  const first = { ...position, time, relayedAt };
  if (isError(message)) return new RefusedPosition(message, first);
  return isMocked ? new RefusedPosition(MOCKED, first) : first;
}
