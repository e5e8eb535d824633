import { expect, test } from "vitest";
import { closestPoint } from "../paths/closest-point.ts";
import { geodesicBuffer } from "./buffer.ts";
import { distanceToBoundary, geodesicDistance } from "./distance.ts";
import { point } from "./lon-lat.ts";
import { geodesicArea, geodesicLength } from "./measures.ts";
import { outlineOf } from "./outline.ts";
import { prepare } from "../shape.ts";

const ring = (...xy) => [...xy, xy[0]];
const box = (west, east, half = 5) => [ring([west, -half], [east, -half], [east, half], [west, half])];
const zones = (...coordinates) => ({ type: "MultiPolygon", coordinates });

const measuresOf = (shape, lon) => [
  geodesicArea(shape),
  geodesicLength(outlineOf(prepare(shape))),
  distanceToBoundary(shape, point(lon, 0.1)),
  geodesicDistance(closestPoint(shape, point(lon, 0.1)), point(lon, 0.1)),
  geodesicArea(geodesicBuffer(shape, -20_000)),
];

test.for([
  ["an overlap past 180", zones(box(170, 185), box(-178, -170)), zones(box(170, 190)), -177.9],
  ["an overlap past -180", zones(box(-185, -170), box(170, 178)), zones(box(170, 190)), 177.9],
  ["a shared edge past 180", zones(box(170, 185), box(-175, -170)), zones(box(170, 190)), -175.1],
  ["a chain of overlaps", zones(box(160, 172), box(170, 185), box(-178, -170)), zones(box(160, 190)), 171],
  ["one zone under two names", zones(box(190, 200), box(-170, -160)), zones(box(-170, -160)), -165],
  ["zones that meet at ±360", zones(box(350, 360), box(-360, -350)), zones(box(-10, 10)), 0.1],
  ["a belt that laps itself", zones(box(-190, 190)), zones(box(-180, 180)), 171],
  ["a belt from 0 to 360", zones(box(0, 360)), zones(box(-180, 180)), 0.1],
  [
    "a bow tie",
    zones([ring([0, -1], [2, 1], [2, -1], [0, 1])]),
    zones([ring([0, -1], [1, 0], [0, 1])], [ring([2, -1], [2, 1], [1, 0])]),
    0.5,
  ],
  ["a hole outside its shell", zones([...box(0, 1), ...box(2, 4)]), zones(box(0, 1), box(2, 4)), 3],
  ["a spike", zones([ring([0, -5], [5, -5], [5, 0], [9, 0], [5, 0], [5, 5], [0, 5])]), zones(box(0, 5)), 8],
])("%s is measured like the same area drawn plainly", ([, odd, plain, lon]) => {
  const expected = measuresOf(plain, lon);
  const ratios = measuresOf(odd, lon).map((value, index) => value / expected[index]);
  expect(ratios).toEqual(expected.map(() => expect.closeTo(1, 3)));
});
