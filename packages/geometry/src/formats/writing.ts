import type { Position } from "geojson";
import { GeometryError } from "../error.ts";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** For text and attributes alike. Line ends and tabs are escaped because a parser would normalise them. */
export function escapeXml(text: string): string {
  if (NOT_XML.test(text)) throw new GeometryError("a property holds a character that XML cannot carry");
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

export function tag(name: string, content: string, attributes = ""): string {
  return `<${name}${attributes}>${content}</${name}>`;
}

/** Objects and arrays are written as JSON. */
export function propertyText(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "bigint") return value.toString();
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? item.toString() : item));
}

/** Whether a feature's id can stand as an XML id. */
export function isXmlId(id: unknown): id is string {
  return typeof id === "string" && /^[A-Za-z_][\w.-]*$/.test(id);
}

/** WKT and GML have one dimension for all positions of a list, so altitudes are written only if each has one. */
export function dimensionOf(positions: readonly Position[]): 2 | 3 {
  return positions.length > 0 && positions.every(({ length }) => length > 2) ? 3 : 2;
}

/** For the formats that declare their numbers to be longitude and latitude. */
export function lonLatText(position: Position, dimension: number, separator: string): string {
  if (Math.abs(Number(position[1])) > 90) {
    throw new GeometryError("a latitude lies past 90 degrees; are the axes swapped?");
  }
  return position.slice(0, dimension).join(separator);
}
