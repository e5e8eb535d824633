import { type Data, type Json, messageOf, parseJson } from "@geosapl/engine";
import { isPositionText } from "@geosapl/location";

const JSON_TYPE = /^\s*application\/(?:[\w.-]+\+)?json\s*(?:[;,]|$)/i;
const EVENT_STREAM_TYPE = /^\s*text\/event-stream\s*(?:[;,]|$)/i;
const CHARSET = /;\s*charset="?([\w-]+)/i;

export function isJson(mediaType: string): boolean {
  return JSON_TYPE.test(mediaType);
}

export function isEventStream(mediaType: string): boolean {
  return EVENT_STREAM_TYPE.test(mediaType);
}

/** Reads text in the charset that `contentType` names, or else UTF-8, and drops a byte order mark. */
export function decodeText(bytes: Buffer, contentType = ""): string {
  const charset = CHARSET.exec(contentType)?.[1] ?? "UTF-8";
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error(`the answer is not valid ${charset} text`, { cause });
  }
}

/** NMEA or the like, where JSON was expected. The tracker reads it, and to others on the same feed it is an outage. */
export class PositionText {
  constructor(
    readonly text: string,
    readonly failure: Error,
  ) {}
}

/** Only a `Feed` may be given the result, since it may be a `PositionText`. */
export function decodeAnswer(text: string): Data {
  try {
    return decodeJson(text);
  } catch (cause) {
    if (!isPositionText(text)) throw cause;
    return new PositionText(text, cause as Error) as unknown as Data;
  }
}

export function decodeJson(text: string): Json {
  if (text.trim() === "") throw new Error("the answer is empty, where JSON is expected");
  try {
    return parseJson(text);
  } catch (cause) {
    throw new Error(`the answer cannot be read: ${messageOf(cause)}`, { cause });
  }
}
