// The JSON formats other than GeoJSON. They are told apart by their content, since all may end in .json.
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { readEd269 } from "./ed269.ts";
import { readEsri } from "./esri.ts";
import { readGbfs } from "./gbfs.ts";
import { readMds } from "./mds.ts";
import { collectionOf, firstOf } from "./members.ts";
import { readOwnTracks } from "./owntracks.ts";
import { readTopoJson } from "./topojson.ts";
import { readTraccar } from "./traccar.ts";

/** Gives undefined for JSON of any other format. Throws a GeometryError or a PolicyError. */
type Reader = (json: unknown, report: Report) => Draft | undefined;

const READERS: readonly Reader[] = [readTopoJson, readEd269, readGbfs, readMds, readOwnTracks, readTraccar, readEsri];
const GEOJSON_TYPE = /^(Feature|(Multi)?(Point|LineString|Polygon)|GeometryCollection)$/;

/** The draft as GeoJSON. What no format claims is left for the check of GeoJSON to refuse. */
export function fromDialect(draft: Draft, report: Report): Draft {
  const json = draft.geoJson;
  if (isGeoJson(json)) return draft;
  for (const read of READERS) {
    const found = read(json, report);
    if (found) return found;
  }
  return firstOf(json).type === "Feature" ? { ...draft, geoJson: collectionOf(json as unknown[]) } : draft;
}

function isGeoJson(json: unknown): boolean {
  if (!isRecord(json) || typeof json.type !== "string") return false;
  // Some publishers give a list of ED-269 zones this type.
  if (json.type === "FeatureCollection") {
    const { geometry } = firstOf(json.features);
    return !(Array.isArray(geometry) || (isRecord(geometry) && !("type" in geometry)));
  }
  return GEOJSON_TYPE.test(json.type);
}
