import type { XmlElement } from "./xml.ts";

/** What in the answer of a Web Feature Service shows that it has only some features, if anything does. */
export function signOfMore(root: XmlElement, held: number): string | undefined {
  const { attributes, children } = root;
  if (children.some(({ name }) => name === "truncatedResponse")) return "it says truncatedResponse";
  // The last is of WFS 1.1. A server that has not counted says "unknown".
  const total = ["numberMatched", "numberReturned", "numberOfFeatures"].find((key) => Number(attributes[key]) > held);
  if (total) return `${total} is ${Number(attributes[total])}, and it holds ${held}`;
  // Servers link to a next page also from the last one.
  if (Number(attributes.numberMatched) === held) return undefined;
  const page = ["next", "previous"].find((key) => attributes[key]);
  return page && `it links to a ${page} page`;
}
