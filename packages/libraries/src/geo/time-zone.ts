import { createRequire } from "node:module";
import { defineFunction, type FunctionDefinition } from "@geosapl/engine";
import { geometry } from "./geometry-parameter.ts";

type Lookup = (latitude: number, longitude: number) => string;

let lookup: Lookup | undefined;

export const timeZoneAt: FunctionDefinition = defineFunction({
  name: "timeZoneAt",
  description:
    "The IANA time zone at a point. The map is coarse, and [may be wrong near a border](../time.md#the-zone-of-a-place).",
  parameters: [geometry("point", "A Point in longitude and latitude.")],
  examples: [
    { expression: "geo.timeZoneAt(geo.point(13.405, 52.52))", result: "Europe/Berlin" },
    { expression: "geo.timeZoneAt(geo.point(-150, 30))", result: "Etc/GMT+10" },
  ],
  run({ figure }) {
    if (figure.type !== "Point") throw new Error(`expected a Point, got a ${figure.type}`);
    if (Math.abs(figure.x) > 180 || Math.abs(figure.y) > 90)
      throw new Error("the point is not a longitude and latitude");
    // Loaded on first need: most policies that use geometry ask for no zone.
    lookup ??= createRequire(import.meta.url)("@photostructure/tz-lookup") as Lookup;
    return lookup(figure.y, figure.x);
  },
});
