import { type Data, isObject } from "@geosapl/engine";

export const MOST_ID_LENGTH = 1024;

/** 7 and "7" are one id. Undefined for what is none. */
export function idText(id: unknown): string | undefined {
  if (typeof id === "string") return id !== "" && id.length <= MOST_ID_LENGTH ? id : undefined;
  return (typeof id === "number" && Number.isFinite(id)) || typeof id === "bigint" ? String(id) : undefined;
}

/** The id under a key that can only mean the device. */
export function deviceIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  const { position, properties, device } = payload;
  const inner = isObject(position) ? position : isObject(properties) ? properties : payload;
  const named = payload.deviceId ?? payload.device_id ?? inner.deviceId ?? inner.device_id;
  const id = named ?? (isObject(device) ? device.id : undefined);
  // An id that is too long still tells that the sender is another device.
  return idText(typeof id === "string" ? id.slice(0, MOST_ID_LENGTH) : id);
}

/** A bare `id`, which may as well number the message. */
export function bareIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  return idText(payload.id ?? (isObject(payload.properties) ? payload.properties.id : undefined));
}
