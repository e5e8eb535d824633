// Each decision and truth value has a symbol and a word beside its colour.
import type { Verdict } from "@geosapl/engine";
import { element } from "./dom.ts";

const SYMBOLS = {
  tick: "M3.5 8.5l3 3 6-7",
  cross: "M4.5 4.5l7 7m0-7l-7 7",
  question: "M5.5 5.8a2.5 2.5 0 1 1 3.8 2.1C8.5 8.4 8 8.8 8 9.7M8 12.5v.1",
  pause: "M6 4v8m4-8v8",
  dash: "M4.5 8h7",
  dots: "M4 8h.1M8 8h.1M12 8h.1",
  alert: "M8 3.5v5.5m0 3.4v.1",
};

export type SymbolName = keyof typeof SYMBOLS;

export const DECISION_SYMBOLS: Record<Verdict, SymbolName> = {
  PERMIT: "tick",
  DENY: "cross",
  SUSPEND: "pause",
  INDETERMINATE: "question",
  NOT_APPLICABLE: "dash",
};

function svgElement(tag: string, attributes: Record<string, string>, ...children: Node[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function symbol(name: SymbolName): SVGElement {
  const path = svgElement("path", { d: SYMBOLS[name] });
  return svgElement("svg", { class: "symbol", viewBox: "0 0 16 16", "aria-hidden": "true" }, path);
}

export function decisionBadge(decision: Verdict): HTMLElement {
  return element("span", `badge ${decision}`, symbol(DECISION_SYMBOLS[decision]), decision);
}

/** A piece of the line that stands for this decision on the map. */
export function lineSample(decision: Verdict): SVGElement {
  const line = svgElement("path", { class: `stretch ${decision}`, d: "M3 5h42" });
  return svgElement("svg", { class: "line-sample", viewBox: "0 0 48 10", "aria-hidden": "true" }, line);
}
