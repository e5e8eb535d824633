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
  return cutIdText(id);
}

/**
 * The name that Home Assistant or OwnTracks gives the device. Other senders use such keys for other things, so outside a
 * list they count only in a payload that is OwnTracks's.
 */
export function deviceNameOf(payload: Data, isListed: boolean): string | undefined {
  if (!isObject(payload)) return undefined;
  const members = isObject(payload.properties) ? payload.properties : payload;
  const { entity_id, _type, tst, topic, username, device, tid } = members;
  if (entity_id !== undefined) return cutIdText(entity_id);
  // A phone's other messages have topics of their own.
  if (_type === undefined ? !isListed && tst === undefined : _type !== "location") return undefined;
  if (topic !== undefined) return cutIdText(topic);
  const [user, own] = [cutIdText(username), cutIdText(device)];
  if (user !== undefined && own !== undefined) return cutIdText(`${user}/${own}`);
  return user ?? own ?? (isListed ? cutIdText(tid) : undefined);
}

/** An id that is too long still tells that the sender is another device. */
function cutIdText(id: Data): string | undefined {
  return idText(typeof id === "string" ? id.slice(0, MOST_ID_LENGTH) : id);
}

/** A bare `id`, which may as well number the message. */
export function bareIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  return idText(payload.id ?? (isObject(payload.properties) ? payload.properties.id : undefined));
}
