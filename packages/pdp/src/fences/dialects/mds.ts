// The geographies of the Mobility Data Specification.
import { GeometryError, readFeatureCollection } from "@geosapl/geometry";
import { isRecord } from "../../rules.ts";
import { refuseIfCutShort } from "../cut-short.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { withClosedRings } from "../rings.ts";
import { collectionOf, firstOf, mapObjects } from "./members.ts";

export function readMds(json: unknown, report: Report): Draft | undefined {
  const geographies = geographiesIn(json);
  if (!geographies) return undefined;
  if (isRecord(json)) refuseIfCutShort(json, report);
  const features = mapObjects(geographies, "geography", ({ geography_json: geoJson, ...members }) => {
    if (!isRecord(geoJson)) throw new GeometryError("it has no geography_json");
    return readFeatureCollection(withClosedRings(geoJson)).features.map(({ properties, ...feature }) => ({
      ...feature,
      ...(geoJson.crs !== undefined && { crs: geoJson.crs }),
      // Policies of MDS name a geography, so its members come first. A feature's own name is kept beside them.
      properties: {
        ...properties,
        ...(properties?.name !== undefined && { feature_name: properties.name as unknown }),
        ...members,
      },
    }));
  });
  return { geoJson: collectionOf(features.flat()) };
}

/** Before version 1.1, the list stood under `data`. */
function geographiesIn(json: unknown): unknown {
  if (!isRecord(json)) return "geography_json" in firstOf(json) ? json : undefined;
  const body = isRecord(json.data) ? json.data : json;
  if (body.geographies !== undefined) return body.geographies;
  const one = body.geography ?? body;
  return isRecord(one) && "geography_json" in one ? [one] : undefined;
}
