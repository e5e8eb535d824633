import { type Data, describeType, didYouMean, isObject, type JsonObject } from "@geosapl/engine";
import { type Fields, readFields } from "./decoders/fields.ts";
import { idText } from "./decoders/ids.ts";
import { BAD_ID } from "./errors.ts";
import { type PositionSource, REPORTED } from "./source.ts";

/** A device as a policy names it, checked. */
export interface Device {
  readonly written: JsonObject;
  /** Undefined for a device that the application reports. */
  readonly source: PositionSource | undefined;
  /** Picks one of the devices that share an address. */
  readonly id: string | undefined;
  readonly fields: Fields | undefined;
}

/** Reads a device, or a filter of devices. Throws what is wrong with it. */
export function readDevice(written: Data, sources: readonly PositionSource[]): Device {
  const example = 'such as {"device": id}, {"mqtt": topic}, {"traccar": id} or {"http": request}';
  if (!isObject(written)) throw new Error(`expected a device, ${example}, got ${describeType(written)}`);
  const named = sources.filter(({ name }) => Object.hasOwn(written, name));
  const [source] = named;
  if (named.length + Number(Object.hasOwn(written, REPORTED)) !== 1) {
    throw new Error(`a device names exactly one source, ${example}`);
  }

  const known = source ? [source.name, "id", ...(source.keys ?? []), "fields"] : [REPORTED, "fields"];
  const unknown = Object.keys(written).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) ?? `the keys are ${known.join(", ")}`;
    throw new Error(`this device has no key ${JSON.stringify(unknown)}; ${hint}`);
  }
  const id = idText(written.id);
  if (written.id !== undefined && id === undefined) throw new Error(`id ${BAD_ID}`);
  if (!source && idText(written[REPORTED]) === undefined) throw new Error(`${REPORTED} ${BAD_ID}`);
  source?.check?.(written);
  return { written, source, id, fields: written.fields === undefined ? undefined : readFields(written.fields) };
}

/** The name under which `devices()` lists a device, without its `id`. It holds no credentials. */
export function describeDevice({ written, source }: Device): JsonObject {
  const { id: _id, fields, ...own } = written;
  const shown = source ? (source.describe?.(own) ?? own) : { [REPORTED]: idText(own[REPORTED])! };
  return fields === undefined ? shown : { ...shown, fields };
}
