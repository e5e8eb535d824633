import { type Data, isObject, type JsonObject } from "@geosapl/engine";

export const MOST_ID_LENGTH = 1024;

const HOME_ASSISTANT_ENTITY = /^[a-z_]+\.\w+$/;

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
  const id = named ?? (isObject(device) ? device.id : undefined) ?? ownNameIn(inner);
  return cutIdText(id);
}

/** A name as only Home Assistant or OwnTracks writes it. A row number that a relay adds as `id` must not hide it. */
function ownNameIn({ entity_id, _type, topic }: JsonObject): Data {
  if (typeof entity_id === "string" && HOME_ASSISTANT_ENTITY.test(entity_id)) return entity_id;
  return _type === "location" ? topic : undefined;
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
  if (user !== undefined || own !== undefined || !isListed) return user ?? own;
  return cutIdText(members.imei ?? members.uniqueId ?? members.vehicleId ?? members.vehicle_id ?? tid);
}

/** An id that is too long still tells that the sender is another device. */
export function cutIdText(id: Data): string | undefined {
  return idText(typeof id === "string" ? id.slice(0, MOST_ID_LENGTH) : id);
}

/** A bare `id`, which may as well number the message. */
export function bareIdOf(payload: Data): string | undefined {
  if (!isObject(payload)) return undefined;
  return idText(payload.id ?? (isObject(payload.properties) ? payload.properties.id : undefined));
}
