import { defineLibrary, type Library } from "@geosapl/engine";
import { bags } from "./bags.ts";
import { budgeted } from "./budgeted.ts";
import { encodings } from "./encodings.ts";
import { featureQueries } from "./features.ts";
import { formats } from "./formats.ts";
import { motion } from "./motion.ts";
import { paths } from "./paths.ts";
import { planar } from "./planar.ts";
import { geodesic } from "./geodesic.ts";
import { predicates } from "./predicates.ts";
import { simplification } from "./simplify.ts";
import { shapes } from "./shapes.ts";
import { timeZoneAt } from "./time-zone.ts";
import { transforms } from "./transforms.ts";

export const geo: Library = defineLibrary({
  name: "geo",
  description:
    "Geometry on GeoJSON. A Feature stands for its geometry, and a collection for the union of its members. " +
    "Edges are straight in longitude and latitude, and altitudes count for nothing in a comparison or a measure.",
  functions: [
    ...predicates,
    ...planar,
    ...bags,
    ...formats,
    ...featureQueries,
    ...geodesic,
    ...shapes,
    ...encodings,
    ...transforms,
    ...paths,
    ...motion,
    ...simplification,
    timeZoneAt,
  ].map(budgeted),
  returnsOwnedJson: true,
  hasPureFunctions: true,
});
