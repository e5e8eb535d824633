// EUROCAE ED-269, the European format of drone zones. A zone becomes a feature in the form of ED-318.
import { GeometryError, metresIn } from "@geosapl/geometry";
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { circleOf, collectionOf, featureOf, firstOf, mapObjects, type Members, numberIfText } from "./members.ts";

export function readEd269(json: unknown, report: Report): Draft | undefined {
  const zones = zonesIn(json);
  if (!zones) return undefined;
  let circlesInFeet = 0;
  const features = mapObjects(zones, "zone", ({ geometry, ...properties }) => {
    const volumes = mapObjects(isRecord(geometry) ? [geometry] : geometry, "volume", (volume) => {
      const { horizontalProjection: ground, uomDimensions: uom } = volume;
      const size = metresIn(uom);
      if (size === undefined) throw new GeometryError("uomDimensions must be M or FT");
      if (!isRecord(ground)) throw new GeometryError("it has no horizontalProjection");
      if (ground.type !== "Circle" && ground.type !== "circle") return { ...ground, layer: layerOf(volume) };
      const radius = numberIfText(ground.radius);
      if (typeof radius !== "number") throw new GeometryError("its radius is no number");
      if (size !== 1) circlesInFeet++;
      return { ...circleOf(ground.center ?? ground.coordinates, radius * size), layer: layerOf(volume) };
    });
    if (volumes.length === 0) throw new GeometryError("it has no volume");
    const whole = volumes.length === 1 ? volumes[0] : { type: "GeometryCollection", geometries: volumes };
    return featureOf(whole, properties, properties.identifier);
  });
  if (circlesInFeet > 0) {
    const hint = "some publishers mean metres there, so compare a circle with the official map";
    report.warn(`circles whose radius is read in feet, as their uomDimensions says: ${circlesInFeet}`, hint);
  }
  return { geoJson: collectionOf(features), definesCircles: true };
}

function zonesIn(json: unknown): unknown {
  if (isRecord(json) && json.UASZoneList !== undefined) return json.UASZoneList;
  const zones = isRecord(json) ? (json.features ?? [json]) : json;
  const { geometry } = firstOf(zones);
  return "horizontalProjection" in (isRecord(geometry) ? geometry : firstOf(geometry)) ? zones : undefined;
}

function layerOf(volume: Members): Members {
  const members = Object.entries({
    lower: volume.lowerLimit,
    lowerReference: volume.lowerVerticalReference,
    upper: volume.upperLimit,
    upperReference: volume.upperVerticalReference,
    uom: String(volume.uomDimensions).toLowerCase(),
  });
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}
