import { expect, test } from "vitest";
import { readGpxFeatures } from "./read-gpx.ts";

const ring = (from, size) => [
  [from, from],
  [from + size, from],
  [from, from + size],
  [from, from],
];
const segment = (path) => `<trkseg>${path.map(([lon, lat]) => `<trkpt lon="${lon}" lat="${lat}"/>`).join("")}</trkseg>`;

test("a closed segment inside the one before it is a hole, and one beside it another polygon", () => {
  const [shell, hole, island] = [ring(0, 9), ring(1, 2), ring(20, 2)];
  const warnings = [];
  const gpx = `<gpx><trk>${[shell, hole, island].map(segment).join("")}</trk></gpx>`;
  const { geometry } = readGpxFeatures(gpx, (message) => warnings.push(message)).features[0];
  expect(geometry.geometries.map(({ coordinates }) => coordinates)).toEqual([[shell, hole], [island]]);
  expect(warnings).toEqual([expect.stringContaining("read as a hole")]);
});
