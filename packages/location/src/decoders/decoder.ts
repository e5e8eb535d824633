import type { ErrorValue, JsonObject } from "@geosapl/engine";
import type { Position } from "../fix.ts";
import { notAFix } from "./rejections.ts";

export const MOST_IN_BATCH = 10_000;

/** A position, or why there is none. */
export type Reading = Position | ErrorValue;

/** What a decoder finds. The caller refuses 0, 0 and mocked positions, so that no decoder can forget to. */
export interface Message {
  readonly position: Reading;
  readonly id?: string | undefined;
  readonly isMocked?: boolean;
}

/**
 * One sender's format. Its texts are a row of the table in docs/payloads.md. Each method gives undefined for what is not
 * of this format. `now` is the time of arrival, in milliseconds since the epoch.
 */
export interface Decoder {
  readonly name: string;
  readonly recognisedBy: string;
  /** What names the device, if anything does. */
  readonly id?: string;
  readonly notes: string;
  /** For text that is no JSON. */
  readonly readText?: (text: string, now: number) => Message[] | undefined;
  /** For an object that keeps its positions where no plain payload does. */
  readonly readEnvelope?: (payload: JsonObject, now: number) => Message[] | undefined;
  /** Why, by the sender's own word, a plain payload is not where the device is. */
  readonly disowns?: (members: JsonObject) => ErrorValue | undefined;
  /** Corrects what was read from a plain payload, where this sender means something else by its keys. */
  readonly amend?: (position: Position, members: JsonObject) => Position | undefined;
}

export const BATCH_TOO_LONG: Message = { position: notAFix(`it is a batch of more than ${MOST_IN_BATCH} messages`) };
const EMPTY_BATCH: Message = { position: notAFix("it is an empty batch") };

/** At least one message, and never a part of the batch. */
export function readBatch<Item>(items: readonly Item[], read: (item: Item) => Message): Message[] {
  if (items.length > MOST_IN_BATCH) return [BATCH_TOO_LONG];
  return items.length === 0 ? [EMPTY_BATCH] : Array.from(items, (item) => read(item));
}
