import assert from "node:assert/strict";
import { parseJson, stringifyJson } from "@geosapl/engine";
import * as geo from "@geosapl/geometry";
import { PolicyError } from "@geosapl/language";
import { decodeText, Findings, loadFenceReader, openSandbox, parseJsonFile } from "@geosapl/pdp/internal";
import { compilePattern, PatternError } from "../../packages/engine/src/regex/pattern.ts";
import { compileSchemaPattern } from "../../packages/engine/src/regex/schema-pattern.ts";
import { durations } from "../../packages/libraries/src/time/durations.ts";
import * as time from "../../packages/libraries/src/time/parse.ts";
import { parseZone } from "../../packages/libraries/src/time/zone.ts";
import { certificate } from "../../packages/libraries/src/x509/certificate.ts";
import { example } from "../../packages/libraries/src/x509/example.ts";
import { derOf } from "../../packages/libraries/src/x509/pem.ts";
import { unpack } from "../../packages/pdp/src/bundle/archive.ts";
import { MANIFEST } from "../../packages/pdp/src/bundle/manifest.ts";
import { Catalogue } from "../../packages/pdp/src/loading/catalogue.ts";
import { buildEnvironment } from "../../packages/pdp/src/loading/environment.ts";
import { decode } from "../../packages/location/src/index.ts";
import { decodePayload } from "../../packages/sources/src/mqtt/payload.ts";
import { readArea } from "../../packages/geometry/src/traccar/area.ts";
import { parseTests } from "../../packages/testing/src/syntax/parse-tests.ts";
import { readTrack } from "../../packages/testing/src/tracks/read-track.ts";
import { dbf, PRJ, shp, zip } from "../support/shapefile.ts";
import { SAMPLES } from "../support/track-samples.ts";
import { checkFinite, checkGeometry, checkOnEarth, isOnEarth, positionsOf, roundTrip } from "./geometry-checks.ts";
import { collection, feature, point, RING, ZONE_FILES } from "../support/zones.ts";
import { GRAPHQL_TARGETS } from "./graphql-targets.ts";
import { LAYER_TARGETS } from "./layer-targets.ts";
import * as seeds from "./seeds.ts";
import { SETTINGS_TARGETS } from "./settings-targets.ts";

const { readFenceFile } = await loadFenceReader();
const { GeometryError } = geo;

const fromText = (read) => (bytes) => read(bytes.toString());
const sourceOf = (bytes) => ({ file: "input", text: decodeText(bytes, "input") });

const format = (name, seeds, read, check) => ({
  name,
  seeds,
  mutants: 500,
  read: (bytes, warn) => read(bytes.toString(), (message) => warn({ message, line: 1, column: 1 })),
  refusal: GeometryError,
  isPlaced: true,
  check,
});

const fence = (name, seeds, file, pack, mutants = 250) => ({
  name,
  seeds,
  mutants,
  read(bytes, warn) {
    const warnings = [];
    const collection = readFenceFile(pack ? zip(pack(bytes)) : bytes, file, warnings);
    warnings.forEach(warn);
    return collection;
  },
  refusal: PolicyError,
  isPacked: file.endsWith(".zip"),
  check: checkOnEarth,
});
const CIRCLE = { ...point(9, 47), extent: { subType: "Circle", radius: 9 }, layer: { lower: 0, upper: 9, uom: "ft" } };
const DRAWN = collection(
  feature(CIRCLE),
  feature(point(369, 47), { radius: "5 m" }),
  feature({ type: "LineString", coordinates: RING }),
);
const ZONE_SEEDS = [...Object.values(ZONE_FILES), DRAWN].map((json) => JSON.stringify(json));
const LAYER = { "a.shp": shp(seeds.RINGS, [seeds.RINGS[0]]), "a.dbf": dbf("C", " yard", " gate"), "a.prj": PRJ };
const layerWith = (name) => (bytes) => ({ ...LAYER, [name]: bytes });
const kmzWith = (main) => ({ "doc.kml": main, "layers/a.kml": seeds.KML[0] });
const TABLES = [
  LAYER["a.dbf"],
  dbf("N", " 9007199254740993", " 1,5"),
  dbf("D", " 20260301", "*"),
  dbf("L", " T", " ?"),
];

const bundleWith = (manifest) => zip({ ...seeds.BUNDLED, [MANIFEST]: manifest });
const bundles = (name, inputs, pack = (bytes) => bytes) => ({
  name,
  seeds: inputs,
  mutants: 200,
  read: (bytes) => unpack(pack(bytes), "input", [seeds.PUBLIC_KEY]),
  refusal: PolicyError,
  check({ files }) {
    const texts = Object.fromEntries([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
    assert.deepEqual(texts, seeds.BUNDLED, "it is not what was signed");
  },
});

/** In the sandbox, so that no source connects. */
const policies = (name, seeds, mutants) => ({
  name,
  seeds,
  mutants,
  async read(bytes, warn) {
    const square = { type: "Polygon", coordinates: [[[0, 0], [1, 0], [1, 1], [0, 0]]] }; // prettier-ignore
    const fences = new Map(FENCE_NAMES.map((name) => [name, geo.readFeatureCollection(square)]));
    const config = parseJsonFile({ file: "pdp.json", text: '{"variables": {"depotFenceId": 1}}' });
    const sandbox = await openSandbox({ documents: [sourceOf(bytes)], config, fences }, { startMs: 0 });
    sandbox.warnings.forEach(warn);
    return sandbox.engine;
  },
  refusal: PolicyError,
  mayName: "undefined",
  async check(engine) {
    const { decision } = engine.decideOnceSync({ subject: { id: "k1" }, action: "open", resource: [1, { x: 2 }] });
    await engine.close();
    assert.match(decision, /^(PERMIT|DENY|SUSPEND|INDETERMINATE|NOT_APPLICABLE)$/);
  },
});
const FENCE_NAMES = seeds.SHIPPED_POLICIES.join().match(/(?<=fences\.)\w+/g);

const tracks = (name, seeds, wrap = (bytes) => bytes) => ({
  name,
  seeds,
  mutants: 500,
  async read(bytes, onWarning) {
    const file = wrap(bytes);
    const chunks = (async function* () {
      for (let at = 0; at < file.length; at += 65_536) yield file.subarray(at, at + 65_536);
    })();
    const batches = [];
    for await (const batch of readTrack(chunks, "input", { timeZone: "Europe/Berlin", onWarning })) batches.push(batch);
    return batches.flat();
  },
  refusal: PolicyError,
  check(points) {
    for (const { device = "", ...numbers } of points) {
      assert(typeof device === "string" && Object.values(numbers).every(Number.isFinite), "a value is not finite");
      assert(isOnEarth([numbers.longitude, numbers.latitude]), "a point is not on the Earth");
      assert(!Number.isNaN(new Date(numbers.timeMs).getTime()), "a time is no date");
    }
  },
});
const samples = (pattern) => SAMPLES.map(([, text]) => text).filter((text) => pattern.test(text));

const patterns = (name, seeds, compile) => ({
  name,
  seeds,
  mutants: 500,
  read: fromText(compile),
  refusal: PatternError,
  check(pattern) {
    for (const text of ["", "k1-ab", "aaaxx\n", "😀\ud800", "a".repeat(200)]) {
      assert([true, false, undefined].includes(pattern.matches(text, { matchMsLeft: 20 })));
    }
  },
});

const TIME_READERS = [
  ...[time.parseInstantOrDate, time.parseTime, time.parseOffsetTime, time.parseDin, time.parseTwelveHour],
  (text) => time.parseDateTime(text).wall,
  (text) => parseZone(text)(0n),
  durations.find(({ name }) => name === "durationFromISO").parameters[0].read,
];

/** The result of the first reader that takes the text. Each must refuse with a plain Error. */
function readAnyTime(text) {
  let refusal;
  for (const read of TIME_READERS) {
    try {
      return read(text);
    } catch (error) {
      if (error.constructor !== Error) throw error;
      refusal = error;
    }
  }
  throw refusal;
}

/**
 * `read(bytes, warn)` gives a result, which `check` must pass. It refuses by throwing a `refusal`, or by giving undefined.
 * `mutants` is their number in the short form. `isPlaced`: every refusal has a line. `isPacked`: lines are those of a file
 * in an archive. `mayName`: a word that is no leak here.
 */
export const TARGETS = [
  policies("policies", seeds.POLICIES, 400),
  policies("shipped policies", seeds.SHIPPED_POLICIES, 100),
  {
    name: "test language",
    seeds: seeds.TESTS,
    mutants: 400,
    read: (bytes) => parseTests(sourceOf(bytes)),
    refusal: PolicyError,
    mayName: "undefined",
    check: (scenarios) => assert(scenarios.length > 0),
  },
  {
    name: "JSON",
    seeds: seeds.JSON_TEXTS,
    mutants: 1000,
    read: fromText(parseJson),
    refusal: [SyntaxError, Error],
    check(value, bytes) {
      const rounded = (text) => JSON.stringify(JSON.parse(text));
      assert(rounded(stringifyJson(value)) === rounded(bytes.toString()), "it differs from JSON.parse");
      assert(stringifyJson(parseJson(stringifyJson(value))) === stringifyJson(value), "it is not read back");
    },
  },
  {
    name: "pdp.json",
    seeds: seeds.CONFIGS,
    mutants: 500,
    async read(bytes, warn) {
      const content = { documents: [], config: parseJsonFile(sourceOf(bytes)), fences: new Map() };
      const findings = new Findings();
      // The libraries check their settings, and start nothing.
      const libraries = ["http", "location", "mqtt", "traccar"];
      const { config } = await buildEnvironment(content, libraries, new Catalogue(), findings);
      findings.warnings.forEach(warn);
      findings.throwIfAny();
      return config;
    },
    refusal: PolicyError,
    check: ({ algorithm }) => assert.equal(Object.values(algorithm).filter((word) => /^[A-Z_]+$/.test(word)).length, 3),
  },
  ...SETTINGS_TARGETS,
  ...GRAPHQL_TARGETS,

  format("WKT", seeds.WKT, geo.wktToGeoJSON, (value) => {
    // POINT EMPTY is sound WKT, but no function takes a Point without a position.
    if (JSON.stringify(value).includes('{"type":"Point","coordinates":[]}')) checkFinite(value);
    else roundTrip(geo.toWkt, geo.wktToGeoJSON)(value);
  }),
  format("KML", seeds.KML, geo.readKmlFeatures, roundTrip(geo.toKml, geo.readKmlFeatures)),
  format("GML", seeds.GML, geo.readGmlFeatures, (value) => {
    // With no srsName the numbers stay as written, and the writer takes only degrees.
    const check = positionsOf(value).every(isOnEarth) ? roundTrip(geo.toGml, geo.readGmlFeatures) : checkGeometry;
    check(value);
  }),
  format("GPX", seeds.GPX, geo.readGpxFeatures, checkGeometry),

  fence("GeoJSON fences", seeds.GEOJSON, "a.geojson", undefined, 500),
  fence("JSON formats of zones", ZONE_SEEDS, "a.json", undefined, 600),
  fence("WKT fences", [...seeds.WKT, seeds.WKT.join("\n")], "a.wkt"),
  fence("XML fences", [...seeds.KML, ...seeds.GML, ...seeds.GPX], "a.xml"),
  fence("zip", [zip(LAYER), zip(kmzWith(seeds.LINKING_KML))], "a.zip"),
  fence("KMZ", [seeds.LINKING_KML], "a.zip", kmzWith, 100),
  fence("shp", [LAYER["a.shp"]], "a.zip", layerWith("a.shp"), 100),
  fence("dbf", TABLES, "a.zip", layerWith("a.dbf"), 100),
  fence("prj", seeds.PRJS, "a.zip", layerWith("a.prj"), 100),
  ...LAYER_TARGETS,

  bundles("bundles", [bundleWith(seeds.SIGNED_MANIFEST)]),
  bundles("manifests", [seeds.SIGNED_MANIFEST], bundleWith),

  tracks("CSV tracks", samples(/^(id,|sep=|Time)/)),
  tracks("GPX tracks", samples(/<gpx/)),
  tracks("GeoJSON tracks", samples(/"Feature"/)),
  tracks("JSON lines tracks", samples(/"_type"/)),
  {
    ...tracks("track times", seeds.TRACK_TIMES, (bytes) =>
      Buffer.from(JSON.stringify({ time: bytes.toString(), lat: 1, lon: 2 })),
    ),
    isPacked: true,
  },

  {
    name: "Traccar areas",
    seeds: seeds.TRACCAR_AREAS,
    mutants: 150,
    read(bytes) {
      try {
        return readArea(bytes.toString(), () => 25);
      } catch (error) {
        // Both kinds become the same error value.
        throw error instanceof GeometryError ? new Error(error.message) : error;
      }
    },
    refusal: Error,
    check: checkOnEarth,
  },
  {
    name: "SVG paths",
    seeds: seeds.SVG_PATHS,
    mutants: 400,
    read: fromText(geo.fromSvgPath),
    refusal: GeometryError,
    check: checkGeometry,
  },
  {
    name: "polylines",
    seeds: seeds.RINGS.map((coordinates) => geo.encodePolyline({ type: "LineString", coordinates })),
    mutants: 500,
    read: fromText(geo.decodePolyline),
    refusal: GeometryError,
    check: roundTrip(geo.encodePolyline, geo.decodePolyline),
  },
  patterns("patterns", seeds.PATTERNS, compilePattern),
  patterns("schema patterns", seeds.SCHEMA_PATTERNS, compileSchemaPattern),
  {
    name: "MQTT positions",
    seeds: seeds.PAYLOADS,
    mutants: 1000,
    read(bytes) {
      const payload = decodePayload(bytes, { contentType: "application/json" }, Infinity);
      if (payload instanceof Error) throw payload;
      return decode(payload).flatMap(({ position }) => ("code" in position ? [] : position))[0];
    },
    refusal: Error,
    check(fix) {
      assert(isOnEarth([fix.lon, fix.lat]), "the fix is not on the Earth");
      // NaN stands for what the device did not state.
      assert(!Object.values(fix).some((value) => Math.abs(value) === Infinity), "a value is infinite");
    },
  },
  {
    name: "times",
    seeds: [
      ...["2026-03-01T08:00:00.5+01:00", "+12026-03-01", "08:00:30Z", "01.03.2026 08:00:00", "08:00:00 PM"],
      ...["2026-03-01T08:00+01:00[Europe/Berlin]", "-P1Y2M3W4DT5H6M7.5S", "Europe/Berlin", "UTC+05:30"],
    ],
    mutants: 500,
    read: fromText(readAnyTime),
    refusal: Error,
    check: (nanos) => assert.equal(typeof nanos, "bigint"),
  },
  {
    name: "timestamps",
    seeds: ["2026-03-01T08:00:00,25+0100", "Sun, 1 Mar 2026 08:00:00 EST", "/Date(1772352000000)/"],
    mutants: 500,
    read: fromText(geo.parseTimestamp),
    refusal: GeometryError,
    check: (ms) => assert(!Number.isNaN(new Date(ms).getTime()), "the time is no date"),
  },
  {
    name: "certificates",
    seeds: [derOf(example("", null).variables.certificate)],
    mutants: 300,
    read: (bytes) => certificate.read(bytes.toString("base64")),
    refusal: Error,
  },
];
