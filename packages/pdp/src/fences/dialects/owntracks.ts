// The waypoints that the OwnTracks apps export, alone or in their configuration.
import { GeometryError } from "@geosapl/geometry";
import { isRecord } from "../../rules.ts";
import type { Draft } from "../normalize.ts";
import type { Report } from "../report.ts";
import { circleOf, collectionOf, featureOf, firstOf, mapObjects, numberIfText } from "./members.ts";

export function readOwnTracks(json: unknown, report: Report): Draft | undefined {
  const waypoints = waypointsIn(json);
  if (!waypoints) return undefined;
  let withoutRadius = 0;
  const features = mapObjects(waypoints, "waypoint", ({ lat: latitude, lon: longitude, ...properties }) => {
    const { desc, rid } = properties;
    const [lat, lon, rad] = [latitude, longitude, properties.rad ?? 0].map(numberIfText);
    const named = { ...(desc !== undefined && { name: desc }), ...properties };
    if (typeof lat !== "number" || typeof lon !== "number") {
      // A region may be a Bluetooth beacon alone.
      if (lat !== undefined || lon !== undefined || !properties.uuid)
        throw new GeometryError("lat and lon must be numbers");
      withoutRadius++;
      return featureOf(null, named, rid);
    }
    if (typeof rad !== "number" || rad > 0) return featureOf(circleOf([lon, lat], rad), named, rid);
    withoutRadius++;
    return featureOf({ type: "Point", coordinates: [lon, lat] }, named, rid);
  });
  if (withoutRadius > 0) report.warn(`waypoints that have no radius, and so no area: ${withoutRadius}`);
  return { geoJson: collectionOf(features), definesCircles: true };
}

/** A configuration also holds passwords, so nothing else of it is taken. */
function waypointsIn(json: unknown): unknown {
  if (!isRecord(json)) return firstOf(json)._type === "waypoint" ? json : undefined;
  if (json._type === "waypoint") return [json];
  if (json._type === "cmd" && isRecord(json.waypoints)) return json.waypoints.waypoints;
  return json._type === "waypoints" || json._type === "configuration" ? (json.waypoints ?? []) : undefined;
}
