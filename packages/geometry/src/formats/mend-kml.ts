// Programs that paste KML together from strings leave names and descriptions unescaped.
import { GeometryError } from "../error.ts";
import type { Warn } from "./source.ts";
import { parseXml, type XmlElement } from "./xml.ts";

// Comments and CDATA are matched so that they are passed over. What is left open runs to the end, in one scan.
const FAULT =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(description|name)>([^]*?)(?:<\/\1>|$)|&(?!#\d{1,7};|#x[\da-fA-F]{1,6};|(?:amp|lt|gt|quot|apos);)/g;
const LOOSE_AMPERSAND = /&(?!#\d{1,7};|#x[\da-fA-F]{1,6};|(?:amp|lt|gt|quot|apos);)/g;
/** An element that holds any of these was not closed, and what it seems to hold is no text. */
const STRUCTURE = /<(?:!\[CDATA\[|\/?(?:[\w.-]{1,30}:)?(?:Placemark|Folder|Document|coord|NetworkLink|description))/i;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f]/g;
/** Noncharacters, which stand in for & and < while the text is parsed. */
const [AMPERSAND, LESS_THAN] = ["\uFDD0", "\uFDD1"];
/** Mending keeps a piece of string for each fault, so a longer text must be well-formed. */
const MOST_CHARACTERS = 32 * 1024 * 1024;

/** Like `parseXml`, but mends text that is not escaped. Lines and columns stay where they were. */
export function parseLooseKml(text: string, warn: Warn | undefined): XmlElement {
  try {
    return parseXml(text);
  } catch (cause) {
    const isMalformed = cause instanceof GeometryError && cause.message.includes("not well-formed");
    if (!isMalformed || text.length > MOST_CHARACTERS) throw cause;
    const mended = text.replace(CONTROL, " ").replace(FAULT, mend);
    if (mended === text) throw cause;
    const root = parseXml(mended);
    restore(root);
    warn?.("this is not well-formed XML: stray &, < and control characters are read as text");
    return root;
  }
}

function mend(token: string, element: string | undefined, content: string | undefined): string {
  if (token.startsWith("&")) return AMPERSAND;
  if (element === undefined || !token.endsWith(`</${element}>`) || STRUCTURE.test(content!)) return token;
  return `<${element}>${content!.replace(LOOSE_AMPERSAND, AMPERSAND).replaceAll("<", LESS_THAN)}</${element}>`;
}

function restore(element: XmlElement): void {
  const restored = (text: string): string =>
    text.replaceAll(`${AMPERSAND}nbsp;`, "\xa0").replaceAll(AMPERSAND, "&").replaceAll(LESS_THAN, "<");
  element.text = restored(element.text);
  for (const [name, value] of Object.entries(element.attributes)) {
    Object.assign(element.attributes, { [name]: restored(value!) });
  }
  element.children.forEach(restore);
}
