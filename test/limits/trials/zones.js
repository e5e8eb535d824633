import { listed, PERMIT, positionAt, times, write } from "../inputs.js";
import { permitFrom } from "../product.js";

const fenceTrial = (name, textOf, sizes) => ({
  name,
  large: true,
  refusal: /3000000 positions/,
  input: (count, folder) => write(folder, { "p.sapl": PERMIT, "fences/a.json": textOf(count) }),
  use: permitFrom,
  ...sizes,
});

const ARC = `[${times(1001, (n) => `[${positionAt(n)}]`).join()}]`;

export const trials = [
  fenceTrial(
    "Positions that the arcs of TopoJSON make",
    (count) =>
      listed(
        `{"type":"Topology","arcs":[${ARC}],"objects":{"a":{"type":"LineString","arcs":[`,
        count,
        () => "0",
        ",",
        "]}}}",
      ),
    { within: 2999, past: [3001, 5_000_000] },
  ),
  fenceTrial(
    "Positions in Esri JSON",
    (count) => listed('{"spatialReference":{"wkid":4326},"paths":[[', count, (n) => `[${positionAt(n)}]`, ",", "]]}"),
    { within: 3_000_000, past: [3_000_001] },
  ),
  fenceTrial(
    "Circles in a fence",
    (count) =>
      listed('{"_type":"waypoints","waypoints":[', count, (n) => `{"lat":47,"lon":${n / 1e4},"rad":100}`, ",", "]}"),
    { within: 250_000, past: [400_000] },
  ),
];
