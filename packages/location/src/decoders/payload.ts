import { type Data, type ErrorValue, isArray, isError, isObject, messageOf, parseJson } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import { type Fields, idByFields, readByFields } from "./fields.ts";
import { bareIdOf, deviceIdOf, deviceNameOf } from "./ids.ts";
import { isMocked, readKnownShape } from "./known-shapes.ts";
import { MOCKED, notAFix } from "./rejections.ts";

const MOST_TEXT_LENGTH = 16 * 1024 * 1024;
const OPENS_CONTAINER = /^\uFEFF?\s*[{[]/;

/** One message in a payload. */
export interface Decoded {
  /** Or why it is none. */
  readonly position: Position | ErrorValue;
  readonly id: string | undefined;
  /** The id surely names a device, and does not just number the message. */
  readonly namesDevice: boolean;
}

/** The messages in a payload, at least one. Takes JSON, also as text or bytes, keeps none of it, and never throws. */
export function decode(payload: unknown, fields?: Fields, allowsMocked = false): Decoded[] {
  try {
    const json = toJson(payload);
    // Fields whose paths begin with an index read a payload such as [lon, lat] as one message.
    const isList = isArray(json) && json.length > 0 && !(fields && !isError(readByFields(json, fields)));
    if (!isList) return [decodeMessage(json, fields, allowsMocked, 0)];
    return Array.from(json, (message) => decodeMessage(message, fields, allowsMocked, json.length));
  } catch (cause) {
    return [{ position: notAFix(`it cannot be read: ${messageOf(cause)}`), id: undefined, namesDevice: false }];
  }
}

function toJson(payload: unknown): Data {
  if (typeof payload !== "string" && !(payload instanceof Uint8Array)) return payload as Data;
  if (payload.length > MOST_TEXT_LENGTH) throw new Error(`it is longer than ${MOST_TEXT_LENGTH} bytes`);
  const text = typeof payload === "string" ? payload : new TextDecoder().decode(payload);
  return OPENS_CONTAINER.test(text) ? parseJson(text.trim()) : text;
}

/** `listLength` is 0 for a message that came by itself. */
function decodeMessage(message: Data, fields: Fields | undefined, allowsMocked: boolean, listLength: number): Decoded {
  const position = fields ? readUnlessMocked(message, fields, allowsMocked) : readKnownShape(message, allowsMocked);
  if (fields?.id) return { position, id: idByFields(message, fields), namesDevice: true };
  const deviceId = deviceIdOf(message);
  if (deviceId !== undefined) return { position, id: deviceId, namesDevice: true };
  const bareId = bareIdOf(message);
  if (bareId !== undefined) return { position, id: bareId, namesDevice: listLength > 1 && !isError(position) };
  const name = deviceNameOf(message, listLength > 0);
  return { position, id: name, namesDevice: name !== undefined };
}

function readUnlessMocked(message: Data, fields: Fields, allowsMocked: boolean): Position | ErrorValue {
  const position = readByFields(message, fields);
  return !allowsMocked && !isError(position) && isObject(message) && isMocked(message) ? MOCKED : position;
}
