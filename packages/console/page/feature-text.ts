import type { Feature } from "geojson";
import { element } from "./dom.ts";

const MOST_CHARACTERS = 200;

export function featureName({ properties }: Feature): string | undefined {
  const name: unknown = properties?.name ?? properties?.NAME ?? properties?.Name;
  return typeof name === "string" && name !== "" ? name : undefined;
}

/** Its properties, and what its geometry carries beside the shape, such as a `ceiling`. */
export function propertyList({ properties, geometry }: Feature, most = Infinity): HTMLElement {
  const members = Object.entries({ ...geometry }).filter(([key]) => !/^(type|coordinates|geometries|bbox)$/.test(key));
  const entries = [...Object.entries(properties ?? {}), ...members].filter(([key]) => key !== "name");
  const rows = entries.slice(0, most).flatMap(([key, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const short = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
    return [element("dt", "", key), element("dd", "", short)];
  });
  if (entries.length > most) rows.push(element("dt", "", `and ${entries.length - most} more`));
  return element("dl", "properties", ...rows);
}
