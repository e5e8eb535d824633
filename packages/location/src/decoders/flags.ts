// What senders of any kind say against their own position.
import { type Data, isObject, type JsonObject } from "@geosapl/engine";

/** Whether the phone says that an app made the position up. Traccar keeps that flag among the `attributes`. */
export function isMocked(payload: JsonObject): boolean {
  const inner = wrappedIn(payload) ?? payload.properties;
  return (
    hasMockFlag(payload) ||
    hasMockFlag(payload.attributes) ||
    (isObject(inner) && (hasMockFlag(inner) || hasMockFlag(inner.attributes)))
  );
}

function hasMockFlag(members: Data): boolean {
  if (!isObject(members)) return false;
  const { mock, mocked, isMock, isMocked, is_mock, is_mocked } = members;
  return isSet(mock) || isSet(mocked) || isSet(isMock) || isSet(isMocked) || isSet(is_mock) || isSet(is_mocked);
}

export function isSet(flag: Data): boolean {
  return flag === true || flag === 1 || (typeof flag === "string" && /^(?:true|1)$/i.test(flag));
}

export function isCleared(flag: Data): boolean {
  return flag === false || flag === 0 || (typeof flag === "string" && /^(?:false|0)$/i.test(flag));
}

export function isMarkedInvalid({ valid, outdated }: JsonObject): boolean {
  return isCleared(valid) || outdated === true;
}

/** Traccar's forwarding, our own fix, Home Assistant's states and a browser's Geolocation wrap the coordinates. */
export function wrappedIn(payload: JsonObject): Data {
  return payload.position ?? payload.location ?? payload.coords ?? payload.attributes;
}
