import { contains } from "@geosapl/geometry";
import { loadFenceReader } from "@geosapl/pdp/internal";
import fc from "fast-check";
import geodesic from "geographiclib-geodesic";
import { describe, expect, test } from "vitest";
import { ANYONE, folderWith, openPdp } from "./support/pdp.ts";
import { box, CLOCKWISE, collection, feature, gbfs, HOLE, point, polygon, RING } from "./support/zones.ts";
import { volume, zone, ZONE_FILES } from "./support/zones.ts";

const { readFenceFile } = await loadFenceReader();

function read(json) {
  const warnings = [];
  const fence = readFenceFile(Buffer.from(JSON.stringify(json)), "a.json", warnings);
  const holds = (...coordinates) => contains(fence, point(...coordinates));
  return { fence, holds, ...fence.features[0], said: warnings.map(({ message }) => message).join("\n") };
}

function away([lon, lat], azimuth, metres) {
  const { lon2, lat2 } = geodesic.Geodesic.WGS84.Direct(lat, lon, azimuth, metres);
  return [lon2, lat2];
}

function expectCircle({ holds }, metres, centre = [9, 47], azimuth = 33) {
  expect([-0.05, 0.05].map((more) => holds(...away(centre, azimuth, metres + more)))).toEqual([true, false]);
}

/** What `location.inside` says of each altitude at one place. */
async function judge(given, altitudes, [lon, lat] = [8.005, 47.005]) {
  const fence = given.variables ? "zone" : "fences.zone";
  const pdp = await openPdp({
    documents: [`policy "p" permit transform {"device": subject}.<location.inside(${fence})>`],
    ...(given.variables ? { config: given } : { fences: { zone: given } }),
  });
  const answers = [];
  for (const [id, altitude] of altitudes.entries()) {
    pdp.report(id, { lon, lat, ...(altitude !== null && { altitude }) });
    const { resource, code } = await pdp.explain({ ...ANYONE, subject: id });
    answers.push(resource ?? code);
  }
  return answers;
}

describe("a circle", () => {
  const centre = point(9, 47);

  test.each([
    [feature(centre, { radius: 150 }), 150],
    [feature(centre, { subType: "Circle", RADIUS: "150" }), 150],
    [feature(centre, { radius: "1.5 km" }), 1500],
    [feature(centre, { radius_ft: 1000, unit: "Fire 3" }), 304.8],
    [feature(centre, { radiusInKm: 2 }), 2000],
    [feature(centre, { radius: 2, radius_units: "NM" }), 3704],
    [feature({ type: "MultiPoint", coordinates: [[9, 47]] }, { _mRadius: 20 }), 20],
    [feature(centre, { zone_radius: 150 }), 150],
    [feature(centre, { radius: { value: 1000, units: "FT" } }), 304.8],
    [feature({ type: "Circle", coordinates: [9, 47] }, { radius: 150 }), 150],
    [feature(polygon(Array(4).fill([9, 47])), { circleRadius: 0.2 }), 200],
    [{ ...centre, radius: 150 }, 150],
    [{ ...centre, extent: { subType: "Circle", radius: 150 } }, 150],
    [{ type: "GeometryCollection", geometries: [{ ...centre, extent: { subType: "Circle", radius: 5 } }] }, 5],
    [{ type: "Circle", center: [9, 47], radius: 150 }, 150],
    [{ type: "circle", coordinates: [9, 47], radius: "100m" }, 100],
    [{ type: "Circle", coordinates: [9, 47], radius: 1, properties: { radius_units: "km" } }, 1000],
  ])("is read from %j", (json, metres) => {
    const fence = read(json);
    expectCircle(fence, metres);
    expect(fence.said).toMatch(/^feature 0: a Point with a radius is read as a circle, which adds ground$/);
  });

  test("is off by less than 5 cm, anywhere on Earth", () => {
    const degrees = (most) => fc.integer({ min: -most * 100, max: most * 100 }).map((hundredths) => hundredths / 100);
    const centres = fc.tuple(
      fc.oneof(degrees(180), fc.constant(179.9999)),
      fc.oneof(degrees(90), fc.constant(-89.999)),
    );
    const radii = fc.integer({ min: -5, max: 55 }).map((tenths) => 10 ** (tenths / 10));
    const azimuths = fc.array(degrees(180), { minLength: 8 });
    const holds = fc.property(centres, radii, azimuths, (at, radius, each) => {
      const fence = read(feature(point(...at), { radius }));
      for (const azimuth of each) expectCircle(fence, radius, at, azimuth);
    });
    fc.assert(holds, { seed: 16, numRuns: 60 });
  }, 60_000);

  test.each([{ radius: 0 }, { radius: null }, { radius: 10, shape: "CircleMarker" }, { borderRadius: 4 }])(
    "is not read from %j",
    (properties) => expect(read(feature(centre, properties)).geometry).toEqual(centre),
  );

  test.each([
    [{ radius: "wide" }, /no number/],
    [{ radius: "1,500" }, /no number/],
    [{ radius: -5 }, /must be from/],
    [{ radius: 5, radiusUnit: "px" }, /unit/],
    [{ radius: 5, radius_km: 5 }, /two different/],
  ])("with %j still loads, and says why it has no area", (properties, cause) => {
    const { geometry, said } = read(feature(centre, properties));
    expect([geometry, said]).toEqual([centre, expect.stringMatching(cause)]);
  });

  test.each([
    [feature(centre, { alert_radius: 50 }), "alert_radius"],
    [feature(centre, { options: { radius: "50" } }), "options.radius"],
    [feature({ type: "LineString", coordinates: RING.slice(0, 2) }, { radius: 50 }), "radius"],
  ])("that is not read from %j is named", (unread, key) => {
    const marker = feature(centre, { radius: 9, shape: "CircleMarker" });
    const { said } = read(collection(unread, marker, feature(centre, { borderRadius: 4 }), feature(polygon(RING))));
    expect(said).toBe(`feature 0: "${key}" is not read as a radius, so the feature has no area`);
  });

  test("is the same when it is read again, and keeps its centre", () => {
    const { fence, geometry } = read(feature(centre, { radius: 30 }));
    expect(geometry).toMatchObject({ center: [9, 47], radius: 30 });
    expect(read(fence)).toMatchObject({ fence, said: "" });
  });

  test("counts in a variable too, where one that cannot be read is an error", async () => {
    const beside = (circle) => ({ variables: { zone: collection(feature(polygon(RING)), circle) } });
    expect(await judge(beside(feature(centre, { radius: 100 })), [0], [9.001, 47])).toEqual([true]);
    expect(await judge(beside(feature({ ...centre, radius: "wide" })), [0])).toEqual([expect.any(String)]);
  });
});

describe("a layer", () => {
  const layered = (lower, lowerReference, upper, upperReference, uom) => ({
    ...polygon(RING),
    layer: JSON.parse(JSON.stringify({ lower, lowerReference, upper, upperReference, uom })),
  });
  const UNKNOWN = "UNCERTAIN";

  test.each([
    [
      [100, "AMSL", 200, "AMSL"],
      [99, 100, 200, 201, null],
      [false, true, true, false, UNKNOWN],
    ],
    [
      [1000, "AMSL", 2000, "AMSL", "ft"],
      [300, 305, 609, 610],
      [false, true, true, false],
    ],
    [
      [0, "AGL", 120, "AGL"],
      [60, 860, 12_000],
      [UNKNOWN, UNKNOWN, false],
    ],
    [
      [0, "AGL", 900, "AMSL"],
      [-20, 860, 901],
      [true, true, false],
    ],
    [
      [50, "AGL", 900, "AMSL"],
      [30, 860, 901],
      [UNKNOWN, UNKNOWN, false],
    ],
    [
      [0, "AGL"],
      [860, null],
      [true, true],
    ],
    [
      [0, "AMSL", 100, "AMSL"],
      [-3, 0],
      [UNKNOWN, true],
    ],
    [
      [0, "AGL", 500, "WGS84"],
      [300, 480, 520, 700],
      [true, UNKNOWN, UNKNOWN, false],
    ],
    [[0, undefined, 120], [200], [UNKNOWN]],
  ])("of %j holds %j as %j", async (limits, altitudes, answers) => {
    expect(await judge(layered(...limits), altitudes)).toEqual(answers);
  });

  test("above ground is warned of, and decides nothing beside the zone", async () => {
    const zone = layered(0, "AGL", 120, "AGL");
    expect(read(zone).said).toMatch(/above ground \(AGL\) cannot be compared/);
    expect(read({ ...feature(polygon(RING)), layer: zone.layer }).said).toMatch(/above ground/);
    expect(await judge(zone, [60], [9, 47])).toEqual([false]);
  });

  test("in an unknown unit is no limit in metres", async () => {
    const zone = layered(0, "AGL", 95, "AMSL", "FL");
    expect([read(zone).said, ...(await judge(zone, [200]))]).toEqual([
      expect.stringMatching(/uom/),
      expect.any(String),
    ]);
  });
});

describe("a closed line", () => {
  const line = (coordinates, properties) => feature({ type: "LineString", coordinates }, properties);
  const shed = feature(polygon(box(9, 47, 9.1, 47.1)));

  test.each([
    ["beside a polygon", [line(RING), shed], true, /read as an outline, which adds ground/],
    ["that says so", [line(RING, { area: "yes" })], true, /read as an outline/],
    ["alone", [line(RING)], false, /closed line is read as a line/],
    ["that is a route", [line(RING, { area: false }), shed], false, /^$/],
    ["that is open", [line(RING.slice(1)), shed], false, /^$/],
    ["that just misses its start", [line(RING.with(4, [8, 47.0001])), shed], false, /ends near its start/],
    ["that comes back the way it went", [line([0, 1, 2, 1, 0].map((at) => RING[at])), shed], false, /^$/],
  ])("%s", (_, features, isArea, warning) => {
    const { holds, said } = read(collection(...features));
    expect([holds(8.005, 47.005), said]).toEqual([isArea, expect.stringMatching(warning)]);
  });

  test("inside another of its feature is a hole", () => {
    const { holds } = read(collection(feature({ type: "MultiLineString", coordinates: [HOLE, RING] }), shed));
    expect([holds(8.005, 47.005), holds(8.003, 47.003)]).toEqual([true, false]);
  });

  test("round a pole still loads", () => {
    const ring = [0, 90, 179, -179, -90, 0].map((lon) => [lon, 80]);
    expect(read(collection(line(ring), shed)).said).toMatch(/read as a line/);
  });
});

test.each([
  [box(368, 47, 369, 48), [8.5, 47.5], [9.5, 47.5]],
  [box(-712, 47, -711, 48), [8.5, 47.5], [7.5, 47.5]],
  [box(160, 0, 200, 1), [-170, 0.5], [0, 0.5]],
  [box(359, 0, 1, 1), [0, 0.5], [180, 0.5]],
])("the ring %j is brought back from a copy of the world", (ring, inside, outside) => {
  const { holds, said } = read(polygon(ring));
  expect([holds(...inside), holds(...outside), said]).toEqual([true, false, expect.stringMatching(/multiple of 360/)]);
});

test("a box that spans nearly all the world does not become the strip that it leaves", () => {
  expect(() => read(polygon(box(-170, 0, 185, 10)))).toThrow(/spans half the world/);
});

test.each([
  { exceededTransferLimit: true },
  { next: "https://example.org/zones/?page=2" },
  { properties: { exceededTransferLimit: true } },
  { numberMatched: 2 },
  { links: [{ rel: "next", href: "?page=2" }] },
])("a download with %j is incomplete", (sign) => {
  expect(read({ ...collection(feature(polygon(RING))), ...sign }).said).toMatch(/incomplete/);
  expect(() => read({ ...ZONE_FILES["Esri JSON"], ...sign })).toThrow(/incomplete/);
});

test.each([
  [{ limitedApplicability: [{ startDateTime: "2030-01-01T00:00:00Z" }] }, "a schedule"],
  [{ calendarId: 4 }, "a schedule"],
  [{ rules: [{ ride_allowed: false }] }, "a rule"],
  [{ UPPER_VAL: 2500 }, "a height limit"],
  [{ CEILING: 400 }, "a height limit"],
  [{ geometry: { upperLimit: 120 } }, "a height limit"],
  [{ layer: { upper: 120 } }, "a height limit"],
  [{ applicability: [{ permanent: "YES", schedule: [{ day: ["SUN"] }] }] }, "a schedule"],
])("%j stays in the properties, with a warning", (restriction, noun) => {
  const { properties, said } = read(collection(...Array(3).fill(feature(polygon(RING), restriction))));
  expect(properties).toEqual(restriction);
  expect(said).toMatch(new RegExp(`^feature 0 and 2 more: "\\w+" is ${noun} that is not applied[^\\n]*$`));
});

describe("the format", () => {
  test.each(Object.entries(ZONE_FILES))("%s is read from a folder with no warning", async (_, json) => {
    const directory = folderWith({
      "p.sapl": 'policy "p" permit geo.featuresAt(fences.a, resource)[0].properties.name == "yard";',
      "fences/a.json": JSON.stringify(json),
    });
    const pdp = await openPdp({ directory, watch: false });
    const permits = (...at) => pdp.decideOnceSync({ ...ANYONE, resource: point(...at) }).decision === "PERMIT";
    expect([permits(8.007, 47.006), permits(8.012, 47.006), pdp.status().warnings]).toEqual([true, false, []]);
  });

  test.each(["ED-269", "Traccar", "OwnTracks"])("%s has circles", (name) => expectCircle(read(ZONE_FILES[name]), 100));

  test("Esri JSON has holes, measures, envelopes and Web Mercator", () => {
    expect(read(ZONE_FILES["Esri JSON"]).holds(8.003, 47.003)).toBe(false);
    const measured = { hasM: true, rings: [CLOCKWISE.map((at) => [...at, 7])], spatialReference: { wkid: 4326 } };
    expect(read(measured).geometry).toEqual(polygon(RING));
    const { holds } = read({ xmin: 0, ymin: 0, xmax: 111_320, ymax: 111_325, spatialReference: { wkid: 102100 } });
    expect([holds(0.99, 0.99), holds(1.01, 0.5)]).toEqual([true, false]);
    expect(read({ rings: [CLOCKWISE] }).said).toMatch(/no spatialReference/);
  });

  const esri = ZONE_FILES["Esri JSON"];
  const { spatialReference, features } = esri;
  test.each([
    { layers: [{ layerDefinition: { spatialReference }, featureSet: { features } }] },
    { featureCollection: { layers: [{ featureSet: { ...esri, features: [] } }, { featureSet: esri }] } },
    { layers: [{ id: 0, ...esri }] },
    { spatialReference, results: features },
    { spatialReference, feature: features[0] },
    { spatialReference, geometries: [features[0].geometry] },
  ])("Esri JSON is found in its wrapping (%#)", (json) => {
    const { holds, said } = read(json);
    expect([holds(8.005, 47.005), holds(8.003, 47.003), said]).toEqual([true, false, ""]);
    expect(() => read({ ...json, exceededTransferLimit: true })).toThrow(/incomplete/);
  });

  test("Esri JSON may have a ring that encloses nothing", () => {
    const { geometry, said } = read({ spatialReference, rings: [CLOCKWISE, [HOLE[0], HOLE[1], HOLE[0]]] });
    expect([geometry, said]).toEqual([polygon(RING), expect.stringMatching(/under 3 corners: 1/)]);
  });

  test("Esri JSON has no circles of its own", () => {
    const well = (RADIUS) => ({ attributes: { RADIUS }, geometry: { x: 9, y: 47 } });
    expect(read({ spatialReference, features: [well(-9999), well(50)] }).said).toMatch(/stays a point[^]*adds ground/);
  });

  test("TopoJSON may go round a pole", () => {
    const round = (lat) => [-180, -90, 0, 90, 179, -180].map((lon) => [lon, lat]);
    const judged = (...arcs) => {
      const objects = { a: { type: "Polygon", arcs: arcs.map((_, index) => [index]) } };
      const { holds, said } = read({ type: "Topology", objects, arcs });
      return [holds(179.5, -65), holds(179.5, -75), holds(10, -89), said];
    };
    expect(judged(round(-70))).toEqual([false, true, true, ""]);
    expect(judged(round(-70).with(4, [180, -70]))).toEqual([false, true, true, ""]);
    expect(judged(round(-85).reverse(), round(-70))).toEqual([false, true, false, ""]);
    expect(judged(box(-180, -80, 180, -70).toSpliced(1, 0, [0, -80]))).toEqual([false, true, false, ""]);
  });

  test("ED-269 and OwnTracks may quote their numbers", () => {
    const quoted = volume({ type: "circle", center: [9, 47], radius: "1000" }, { uomDimensions: "FT" });
    expectCircle(read(collection({ ...zone(), geometry: quoted })), 304.8);
    expectCircle(read({ _type: "waypoint", lat: "47", lon: "9.0", rad: "50" }), 50);
  });

  test("TopoJSON may have no transform, and several objects", () => {
    const objects = { a: { type: "Polygon", arcs: [[0]] }, b: point(9, 47) };
    const { geometry, said } = read({ type: "Topology", objects, arcs: [RING] });
    expect([geometry, said]).toEqual([polygon(RING), expect.stringMatching(/union of 2 objects/)]);
  });

  test("ED-269 gives each volume its own heights and unit", async () => {
    const high = volume(polygon(RING), { uomDimensions: "FT", lowerLimit: 1000, upperLimit: 2000 });
    const zones = { features: [zone(volume(polygon(RING)), high)] };
    expect(await judge(zones, [150, 250, 400, 700])).toEqual([true, false, true, false]);
    const inFeet = read([zone(volume({ type: "Circle", center: [9, 47], radius: 1000 }, { uomDimensions: "FT" }))]);
    expectCircle(inFeet, 304.8);
    expect(inFeet.said).toMatch(/radius is read in feet/);
  });

  test("GBFS 2 means the outside by a counterclockwise outline", () => {
    const island = box(9, 47, 9.1, 47.1);
    const { holds, said } = read(gbfs("2.2", feature({ type: "MultiPolygon", coordinates: [[RING], [island]] })));
    expect([holds(8.005, 47.005), holds(9.05, 47.05), holds(8.5, 47), holds(-179, -80)]).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(said).toMatch(/^feature 0: an outline runs counterclockwise[^\n]*$/);
  });

  test("OwnTracks gives nothing of a configuration but its waypoints", () => {
    const { fence } = read({ ...ZONE_FILES.OwnTracks, _type: "configuration", password: "hunter2" });
    expect([fence.features.length, JSON.stringify(fence).includes("hunter2")]).toEqual([2, false]);
  });

  const topology = (object, arcs = [RING]) => ({ type: "Topology", objects: { object }, arcs });
  test.each([
    [{ curveRings: [], spatialReference: { wkid: 4326 } }, /true curves/],
    [{ ...ZONE_FILES["Esri JSON"], spatialReference: { wkid: 1 } }, /EPSG:1/],
    [{ ...ZONE_FILES["Esri JSON"], transform: {} }, /quantized/],
    [topology({ type: "Polygon", arcs: [[1]] }), /object 0: it names an arc that is not there/],
    [topology({ type: "Polygn", arcs: [[0]] }), /no type of geometry/],
    [topology({ type: "LineString", arcs: Array(2000).fill(0) }, [Array(2000).fill([1, 1])]), /3000000 positions/],
    [[zone(volume(polygon(RING), { uomDimensions: "FL" }))], /zone 0: volume 0: uomDimensions/],
    [[zone(volume({ type: "Circle", center: [9, 47], radius: 0 }))], /"yard".*no radius/],
    [{ ...ZONE_FILES["GBFS 3"], version: undefined }, /"version"/],
    [gbfs("2.3", feature(polygon(box(37, -123, 38, -122)))), /feature 0: .*latitude/],
    [{ layers: [esri, esri] }, /2 layers/],
    [{ geographies: [{ name: "a" }] }, /geography 0: it has no geography_json/],
    [[ZONE_FILES.Traccar[0], { area: "CIRCLE (47 9)" }], /geofence 1: the area must be/],
    [{ _type: "waypoint", lat: "north", lon: 9, rad: 5 }, /waypoint 0: lat and lon/],
  ])("is refused with its place and cause (%#)", (json, message) => expect(() => read(json)).toThrow(message));
});
