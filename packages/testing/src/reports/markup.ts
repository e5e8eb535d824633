import { printable } from "@geosapl/language";

/** Text for XML or HTML, in an element or a quoted attribute. What XML cannot hold becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text
    .split("\n")
    .map(printable)
    .join("\n")
    .replace(/[\p{Surrogate}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"'\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function attributes(values: Readonly<Record<string, string | number | boolean>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escapeMarkup(String(value))}"`)
    .join(" ");
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
