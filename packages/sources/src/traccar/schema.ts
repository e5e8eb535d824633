import { type Data, getKey, isArray, isObject, type JsonObject } from "@geosapl/engine";

export function isList(value: Data): value is readonly JsonObject[] {
  return isArray(value) && value.every(isObject);
}

export function isPositionList(value: Data): value is readonly JsonObject[] {
  return isList(value) && value.every((position) => typeof getKey(position, "deviceId") === "number");
}

export function fixTimeOf({ fixTime }: JsonObject): number {
  return typeof fixTime === "string" ? Date.parse(fixTime) : NaN;
}
