import { isUtf8 } from "node:buffer";
import { type Json, messageOf, parseJson } from "@geosapl/engine";

/** What an MQTT 5 publisher may say about a payload. */
export interface PayloadFormat {
  readonly contentType?: string;
  readonly payloadFormatIndicator?: boolean;
}

const JSON_TYPE = /^\s*application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const BINARY_TYPE = /^\s*application\/octet-stream\s*(?:;|$)/i;
const OPENS_CONTAINER = /^\s*[{[]/;
const BYTE_ORDER_MARK = "\uFEFF";

/** Reads a payload as JSON, text or an array of bytes. An error never quotes it. */
export function decodePayload(payload: Buffer, format: PayloadFormat | undefined, maxBytes: number): Json | Error {
  if (payload.length > maxBytes) {
    return new Error(`an MQTT payload of ${payload.length} bytes is over maxPayloadSize (${maxBytes})`);
  }
  const type = format?.contentType;
  if (type && BINARY_TYPE.test(type)) return [...payload];

  const declaredJson = type ? JSON_TYPE.test(type) : false;
  if (!isUtf8(payload)) {
    const declaredText = declaredJson || format?.payloadFormatIndicator;
    return declaredText ? new Error("an MQTT payload that is marked as text is not valid UTF-8") : [...payload];
  }

  let text = payload.toString();
  if (text.startsWith(BYTE_ORDER_MARK)) text = text.slice(1);
  if (type ? !declaredJson : !OPENS_CONTAINER.test(text)) return text;
  try {
    return parseJson(text);
  } catch (cause) {
    return declaredJson
      ? new Error(`an MQTT payload that is marked as JSON cannot be read: ${messageOf(cause)}`)
      : text;
  }
}
