import { createRequire } from "node:module";
import type * as Saxes from "saxes";
import { checkSource, fault, FORMAT_LIMITS, type Place } from "./source.ts";

export interface XmlElement extends Place {
  /** Without its prefix. */
  readonly name: string;
  readonly prefix: string;
  /** Undefined if the prefix is not bound, as in a fragment cut from a larger document. */
  readonly namespace: string | undefined;
  /** By name without prefix. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  /** Its own text and CDATA, untrimmed. */
  text: string;
}

/** Sees each element as it closes. One for which it returns true is left out of the tree, which then stays small. */
export type TakeElement = (element: XmlElement, parent: XmlElement) => boolean;

const NO_ATTRIBUTES = Object.freeze(Object.create(null) as Record<string, string>);

let saxes: typeof Saxes | undefined;

/** Parses well-formed XML, or throws a GeometryError. No entity can be declared, and nothing is fetched. */
export function parseXml(source: string, take?: TakeElement): XmlElement {
  checkSource(source);
  checkEntities(source);
  saxes ??= createRequire(import.meta.url)("saxes") as typeof Saxes;
  const parser = new saxes.SaxesParser();
  // Templates and pasting leave blank lines before the declaration, which XML forbids.
  const start = Math.max(source.search(/\S/), 0);
  const here = (): Place => ({ source, offset: Math.min(Math.max(start + parser.position - 1, 0), source.length) });
  const namespaces = new Namespaces();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let held = 0;
  let attributeCount = 0;

  const addText = (text: string): void => {
    const element = open.at(-1);
    // The indentation between children is of no use, and there is much of it.
    if (element && (element.children.length === 0 || text.trim() !== "")) element.text += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    throw fault(here(), `not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 120)}`);
  });
  parser.on("doctype", (doctype) => {
    if (doctype.includes("[")) throw fault(here(), "a DOCTYPE that declares entities or defaults is refused");
  });
  parser.on("attribute", () => {
    const { xmlAttributes } = FORMAT_LIMITS;
    if (++attributeCount > xmlAttributes) throw fault(here(), `an element has more than ${xmlAttributes} attributes`);
  });
  parser.on("opentag", (tag) => {
    attributeCount = 0;
    const { xmlNesting, xmlElements } = FORMAT_LIMITS;
    if (open.length >= xmlNesting) throw fault(here(), `elements are nested more than ${xmlNesting} deep`);
    if (++held > xmlElements) throw fault(here(), `more than ${xmlElements} elements`);
    const attributes = namespaces.enter(tag.attributes);
    const colon = tag.name.indexOf(":");
    const prefix = colon < 0 ? "" : tag.name.slice(0, colon);
    open.push({
      source,
      offset: source.lastIndexOf("<", here().offset),
      name: tag.name.slice(colon + 1),
      prefix,
      namespace: namespaces.of(prefix),
      attributes,
      children: [],
      text: "",
    });
  });
  parser.on("closetag", (tag) => {
    namespaces.leave(tag.attributes);
    const element = open.pop()!;
    const parent = open.at(-1);
    if (!parent) root = element;
    else if (take?.(element, parent)) held -= sizeOf(element);
    else parent.children.push(element);
  });
  parser.write(source.slice(start)).close();
  return root!;
}

function checkEntities(source: string): void {
  const { xmlEntities } = FORMAT_LIMITS;
  for (let count = 1, offset = source.indexOf("&"); offset >= 0; count++, offset = source.indexOf("&", offset + 1)) {
    if (count > xmlEntities) throw fault({ source, offset }, `more than ${xmlEntities} entities such as &amp;`);
  }
}

function sizeOf({ children }: XmlElement): number {
  return children.reduce((sum, child) => sum + sizeOf(child), 1);
}

/** The parser's own handling of namespaces refuses an unbound prefix, which fragments such as `<gml:Point>` have. */
class Namespaces {
  readonly #bound = new Map<string, string[]>();

  of(prefix: string): string | undefined {
    return this.#bound.get(prefix)?.at(-1);
  }

  /** Notes the declarations among the attributes, and returns the others. */
  enter(attributes: Record<string, string>): Record<string, string> {
    let others: Record<string, string> | undefined;
    for (const name in attributes) {
      const value = attributes[name]!;
      if (isDeclaration(name)) {
        const stack = this.#bound.get(name.slice(6));
        if (stack) stack.push(value);
        else this.#bound.set(name.slice(6), [value]);
      } else (others ??= {})[name.slice(name.indexOf(":") + 1)] = value;
    }
    return others ?? NO_ATTRIBUTES;
  }

  leave(attributes: Record<string, string>): void {
    for (const name in attributes) if (isDeclaration(name)) this.#bound.get(name.slice(6))?.pop();
  }
}

function isDeclaration(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

/** Whether the element has the name, in any letter case. */
export function isNamed(element: XmlElement, name: string): boolean {
  return element.name === name || element.name.toLowerCase() === name.toLowerCase();
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => isNamed(child, name));
}

export function childText(element: XmlElement, name: string): string | undefined {
  return element.children.find((child) => isNamed(child, name))?.text.trim();
}

export function onlyChild(element: XmlElement, name: string): XmlElement {
  const [first, second] = childrenNamed(element, name);
  if (!first || second) throw fault(second ?? element, `<${element.name}> needs exactly one <${name}>`);
  return first;
}

/** The text of an element that holds numbers. Markup in between would join or hide some. */
export function plainText(element: XmlElement): string {
  if (element.children[0]) throw fault(element.children[0], `<${element.name}> may hold only text`);
  return element.text;
}
