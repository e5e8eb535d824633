import { type Data, isArray, isError, isObject, type JsonObject, messageOf, parseJson } from "@geosapl/engine";
import type { Message, Reading } from "./decoder.ts";
import { type Fields, idByFields, readByFields } from "./fields.ts";
import { isMarkedInvalid, isMocked } from "./flags.ts";
import { DECODERS } from "./formats/index.ts";
import { bareIdOf, deviceIdOf, deviceNameOf } from "./ids.ts";
import { withInferredTime } from "./members.ts";
import { readBare, readPlain } from "./plain.ts";
import { INVALID, lacking, MOCKED, notAFix, NULL_ISLAND, RefusedPosition } from "./rejections.ts";

const MOST_TEXT_LENGTH = 16 * 1024 * 1024;
const OPENS_CONTAINER = /^\uFEFF?\s*[{[]/;
const TEXT_READERS = DECODERS.flatMap(({ readText }) => readText ?? []);
const ENVELOPE_READERS = DECODERS.flatMap(({ readEnvelope }) => readEnvelope ?? []);
const OTHER_TEXT = notAFix("it is text, but no JSON object, NMEA sentence or query with lat and lon");
const BINARY = notAFix('it is binary, or a list of numbers that needs "fields"');

/** One message in a payload. */
export interface Decoded {
  /** Or why it is none. */
  readonly position: Reading;
  readonly id: string | undefined;
  /** The id surely names a device, and does not just number the message. */
  readonly namesDevice: boolean;
}

/**
 * The messages in a payload, at least one. Takes JSON, text or bytes, keeps none of it, and never throws. `now` is the
 * time of its arrival.
 */
export function decode(payload: unknown, fields?: Fields, allowsMocked = false, now = Date.now()): Decoded[] {
  try {
    const json = toJson(payload);
    // Fields whose paths begin with an index read a payload such as [lon, lat] as one message.
    const isList = isArray(json) && json.length > 0 && !(fields && !isError(readByFields(json, fields)));
    if (!isList) return decodeItem(json, fields, allowsMocked, now, 0);
    if (!fields && json.every(isByte)) return decodeBytes(json, allowsMocked, now);
    return Array.from(json, (item) => decodeItem(item, fields, allowsMocked, now, json.length)).flat();
  } catch (cause) {
    return [unnamed(notAFix(`it cannot be read: ${messageOf(cause)}`))];
  }
}

/** Whether text that is no JSON is of a format that `decode` reads. */
export function isPositionText(text: string): boolean {
  return !OPENS_CONTAINER.test(text) && firstOf(TEXT_READERS, text, 0) !== undefined;
}

function toJson(payload: unknown): Data {
  if (typeof payload !== "string" && !(payload instanceof Uint8Array)) return payload as Data;
  if (payload.length > MOST_TEXT_LENGTH) throw new Error(`it is longer than ${MOST_TEXT_LENGTH} bytes`);
  const text = typeof payload === "string" ? payload : new TextDecoder().decode(payload);
  return OPENS_CONTAINER.test(text) ? parseJson(text.trim()) : text.trimStart();
}

function isByte(item: Data): item is number {
  return typeof item === "number" && (item & 0xff) === item;
}

/** MQTT gives a list of bytes for a payload that is marked as binary, or has a byte that is no UTF-8. */
function decodeBytes(bytes: readonly number[], allowsMocked: boolean, now: number): Decoded[] {
  const content = toJson(Uint8Array.from(bytes));
  const isRead = typeof content !== "string" || isPositionText(content);
  return isRead ? decode(content, undefined, allowsMocked, now) : [unnamed(BINARY)];
}

/** `listLength` is 0 for an item that came by itself. */
function decodeItem(
  item: Data,
  fields: Fields | undefined,
  allowsMocked: boolean,
  now: number,
  listLength: number,
): Decoded[] {
  if (fields) {
    const position = vetted(readByFields(item, fields), !allowsMocked && isObject(item) && isMocked(item));
    return [
      fields.id ? { position, id: idByFields(item, fields), namesDevice: true } : named(position, item, listLength),
    ];
  }
  if (typeof item === "string") {
    const messages = firstOf(TEXT_READERS, item, now) ?? [{ position: OTHER_TEXT }];
    return messages.map((message) => opened(message, {}, allowsMocked));
  }
  if (!isObject(item)) return [unnamed(lacking("position", item))];
  const bare = readBare(item, now);
  if (bare) return [unnamed(vetted(bare, false))];
  const messages = (item.lat ?? item.latitude) === undefined ? firstOf(ENVELOPE_READERS, item, now) : undefined;
  if (messages?.length === 1)
    messages[0] = { ...messages[0]!, position: withInferredTime(messages[0]!.position, item, now) };
  if (messages) return messages.map((message) => opened(message, item, allowsMocked, listLength));
  return [named(vetted(readPlain(item, now), !allowsMocked && isMocked(item)), item, listLength)];
}

function firstOf<Input>(
  readers: readonly ((input: Input, now: number) => Message[] | undefined)[],
  input: Input,
  now: number,
): Message[] | undefined {
  for (const read of readers) {
    const messages = read(input, now);
    if (messages) return messages;
  }
  return undefined;
}

/** What the envelope says, or a relay has added to it, holds for each message in it. */
function opened(message: Message, envelope: JsonObject, allowsMocked: boolean, listLength = 0): Decoded {
  const isRefused = !allowsMocked && (message.isMocked === true || isMocked(envelope));
  const position = isMarkedInvalid(envelope) ? INVALID : vetted(message.position, isRefused);
  const id = deviceIdOf(envelope) ?? message.id;
  return id === undefined ? named(position, envelope, listLength) : { position, id, namesDevice: true };
}

/** Every position passes here, whatever has read it. */
function vetted(position: Reading, isRefusedAsMocked: boolean): Reading {
  if (isError(position)) return position;
  if (position.lon === 0 && position.lat === 0) return new RefusedPosition(NULL_ISLAND, position);
  return isRefusedAsMocked ? new RefusedPosition(MOCKED, position) : position;
}

function unnamed(position: Reading): Decoded {
  return { position, id: undefined, namesDevice: false };
}

function named(position: Reading, message: Data, listLength: number): Decoded {
  const deviceId = deviceIdOf(message);
  if (deviceId !== undefined) return { position, id: deviceId, namesDevice: true };
  const bareId = bareIdOf(message);
  if (bareId !== undefined) return { position, id: bareId, namesDevice: listLength > 1 && !isError(position) };
  const name = deviceNameOf(message, listLength > 0);
  return { position, id: name, namesDevice: name !== undefined };
}
