// What restricts a zone in a file, and is left to the policy. It stays among the properties.
import { layerOf } from "@geosapl/geometry";
import type { Feature, FeatureCollection, Geometry } from "geojson";
import { isRecord } from "../rules.ts";
import type { Members } from "./dialects/members.ts";
import { labelOf, type Report } from "./report.ts";

/** Each is tried on a key in lower case, with letters only. */
const KINDS: readonly (readonly [noun: string, key: RegExp])[] = [
  [
    "a schedule",
    /^((limited)?applicability|schedule|calendarid|validityperiod|valid(from|to|until)|(start|end)(date|time|datetime)?|(effective|retire|expiry|expiration)date|(active|opening)hours|hoursofoperation)$/,
  ],
  ["a rule", /^(rules|restrictionconditions|speedlimit|max(imum)?speed(kph)?)$/],
  [
    "a height limit",
    /^((lower|upper)(limit|val|alt|altitude|meters|ceiling)|(min|max)(imum)?(alt|altitude|height)(m|ft|agl|amsl)?|(alt|altitude|height)(min|max|limit)|(floor|ceiling)(m|ft|feet|agl|unit|units)|ceiling|lower|upper)$/,
  ],
];

/** Where Traccar keeps its settings, and where a drone zone has its heights after a conversion to plain GeoJSON. */
const HOLDERS = ["attributes", "geometry", "layer"];

export function warnOfUnapplied(collection: FeatureCollection, report: Report): void {
  const { features } = collection;
  const nouns = new Map<string, string | undefined>();
  const holders = new Map<string, number[]>();
  features.forEach(({ properties }, index) => {
    const inner = HOLDERS.map((key) => properties?.[key] as unknown).filter(isRecord);
    const members = inner.length > 0 ? (Object.assign({}, ...inner, properties) as Members) : properties;
    for (const key in members) {
      if (!nouns.has(key)) nouns.set(key, nounOf(key));
      if (!nouns.get(key) || !restricts(members[key])) continue;
      if (!holders.get(key)?.push(index)) holders.set(key, [index]);
    }
  });
  for (const [key, indexes] of holders) {
    const message = `${JSON.stringify(key.slice(0, 80))} is ${nouns.get(key)!} that is not applied: the zone holds without it`;
    report.warnOfFeatures(indexes, features, message, "it stays in the feature's properties, for the policy to test");
  }
  if ("global_rules" in collection && restricts(collection.global_rules)) {
    report.warn('"global_rules" are not applied', "they stay a member of the fence, for the policy to test");
  }
  warnOfLayers(features, report);
}

function nounOf(key: string): string | undefined {
  // In just this spelling it is applied.
  if (key === "ceiling") return undefined;
  const letters = key.toLowerCase().replace(/[^a-z]/g, "");
  return KINDS.find(([, pattern]) => pattern.test(letters))?.[0];
}

/** ED-269 gives each zone a schedule, which mostly says "always". */
function restricts(value: unknown): boolean {
  if (isRecord(value) && /^yes$/i.test(typeof value.permanent === "string" ? value.permanent : "")) {
    return [value.schedule, value.dailyPeriod].flat().some(Boolean);
  }
  if (!Array.isArray(value)) return Boolean(value);
  return value.some((item) => !Array.isArray(item) && restricts(item));
}

function warnOfLayers(features: readonly Feature[], report: Report): void {
  const byReference = new Map<string, number[]>();
  const visit = (node: Feature | Geometry | null, index: number): void => {
    if (!node) return;
    if (node.type === "Feature") visit(node.geometry, index);
    if (node.type === "GeometryCollection") for (const member of node.geometries) visit(member, index);
    try {
      for (const reference of layerOf(node)?.otherReferences ?? []) {
        const indexes = byReference.get(reference) ?? [];
        if (indexes.at(-1) !== index) indexes.push(index);
        byReference.set(reference, indexes);
      }
    } catch (cause) {
      report.warn(
        `${labelOf(features[index]!, index)}: ${(cause as Error).message}, so no device can be placed in this fence`,
      );
    }
  };
  features.forEach(visit);
  for (const [reference, indexes] of byReference) {
    const message = `a height limit ${reference} cannot be compared with an altitude above the sea`;
    report.warnOfFeatures(indexes, features, message, "where it would decide, location.inside is an error");
  }
}
