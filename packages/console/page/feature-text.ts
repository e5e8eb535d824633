import type { Feature, Geometry } from "geojson";
import { element } from "./dom.ts";

const MOST_CHARACTERS = 400;
const MOST_LAYERS = 8;
const NAME_KEYS = ["name", "NAME", "Name", "desc", "identifier"];

type Members = Record<string, unknown>;
type Row = [key: string, text: string];

const isMembers = (value: unknown): value is Members =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function featureName({ properties }: Feature): string | undefined {
  return nameIn(properties)?.[1];
}

function nameIn(properties: Members | null): Row | undefined {
  for (const key of NAME_KEYS) {
    const name = translated(properties?.[key]) ?? properties?.[key];
    if (typeof name === "string" && name !== "") return [key, name];
  }
  return undefined;
}

/** Of a text in several languages, as GBFS and ED-318 list them: the one in the browser's, or else the first. */
function translated(value: unknown): string | undefined {
  const isText = (item: unknown): item is Members =>
    isMembers(item) && typeof item.text === "string" && Object.keys(item).every((key) => /^(text|lang)/.test(key));
  if (!Array.isArray(value) || !value.every(isText)) return undefined;
  const tongue = (tag: unknown): string => String(tag).toLowerCase().split("-")[0]!;
  const own = value.find(({ lang, language }) => tongue(lang ?? language) === tongue(navigator.language));
  return (own ?? value[0])?.text as string | undefined;
}

/** Its heights, its properties, and what else its geometry carries beside the shape, such as a `ceiling`. */
export function propertyList({ properties, geometry }: Feature, most = Infinity): HTMLElement {
  const heights = [...new Set(layersOf(geometry).map(heightsOf))];
  if (heights.length > MOST_LAYERS) heights.splice(MOST_LAYERS, Infinity, "…");
  const members = Object.entries({ ...geometry }).filter(
    ([key, value]) => !/^(type|coordinates|geometries|bbox)$/.test(key) && !(key === "layer" && isMembers(value)),
  );
  const [nameKey] = nameIn(properties) ?? [];
  const entries = [
    ...(heights.length > 0 ? [["heights", heights.join("\n")] as const] : []),
    ...Object.entries(properties ?? {}).filter(([key]) => key !== nameKey),
    ...members.filter(([key, value]) => properties?.[key] !== value),
  ];
  const rows = entries.slice(0, most).flatMap(([key, value]) => {
    const text = textOf(value);
    const short = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
    return [element("dt", "", key), element("dd", "", short)];
  });
  if (entries.length > most) rows.push(element("dt", "", `and ${entries.length - most} more`));
  return element("dl", "properties", ...rows);
}

function layersOf(geometry: Geometry | null): Members[] {
  const { layer } = (geometry ?? {}) as Members;
  const inner = geometry?.type === "GeometryCollection" ? geometry.geometries.flatMap(layersOf) : [];
  return isMembers(layer) ? [layer, ...inner] : inner;
}

function heightsOf({ lower, lowerReference, upper, upperReference, uom = "m" }: Members): string {
  const limit = (height: unknown, reference: unknown): string | undefined =>
    height === undefined || height === null
      ? undefined
      : [height, uom, reference ?? ""]
          .map((part) => textOf(part))
          .join(" ")
          .trim();
  const [from, to] = [limit(lower, lowerReference), limit(upper, upperReference)];
  if (from === undefined) return to === undefined ? "no limit" : `up to ${to}`;
  return to === undefined ? `from ${from}` : `${from} to ${to}`;
}

/** Rules and schedules are nested. The outermost object gives each member a line, with an empty one between objects. */
function textOf(value: unknown, isInner = false): string {
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.length > 0) {
    const hasLines = !isInner && value.every(isMembers);
    const items = (): string =>
      value
        .slice(0, MOST_CHARACTERS)
        .map((item) => textOf(item, !hasLines))
        .join(hasLines ? "\n\n" : ", ");
    return translated(value) ?? (isInner ? `[${items()}]` : items());
  }
  if (!isMembers(value) || Object.keys(value).length === 0) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${key}: ${textOf(member, true)}`);
  return isInner ? `{${members.join(", ")}}` : members.join("\n");
}
