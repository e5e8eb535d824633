// Valid inputs that between them use most of each grammar.
import { createPrivateKey, createPublicKey } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { toGml, toKml, toWkt } from "@geosapl/geometry";
import { vi } from "vitest";
import { writeManifest } from "../../packages/pdp/src/bundle/manifest.ts";
import { PRJ } from "../support/shapefile.ts";

const SHIPPED = new URL("../../policies/", import.meta.url);
const shipped = (ending) =>
  readdirSync(SHIPPED, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .sort()
    .map((path) => readFileSync(new URL(path, SHIPPED), "utf8"));

export const POLICIES = [
  String.raw`import filter.blacken as hide subject enforced schema {"type": "object", "properties": {"id": {"pattern": "^k"}}}
set "gates" priority deny or deny, errors propagate for action in ["open", "shut"] var n = -1.5e2;
policy "a" permit subject.id =~ "k\\w+" where !(n < 2) || subject..id[0:2] any in resource[?(@ > #)];
"t".|<mqtt.messages(1)[{fresh: true}]> has all [${"`in`"}]; /* note */
obligation resource :: @[(0)] advice null transform resource |- {each @.*: hide(1)}`,
  `policy "b" deny var a = [1, 2.5, {"b": "c"}]; var d = a[-1:0:-1] schema {"type": "array"};
a[0, 1] == [7 % 4 * 2 / 3 - 1] ^ a[2]["b", "c"] != undefined & true; // note
obligation {"at": a[2].b + "\\u00e9\\n", "all": a..*} transform a |- filter.remove`,
  `set "s" first or abstain policy "one" permit action == "open" && subject.id in ["k1", 2];
policy "two" suspend resource has "x" | resource[1] >= 3; advice resource |- {@[0]: filter.replace(1), @..x: filter.remove}`,
];
export const SHIPPED_POLICIES = shipped(".sapl");

export const TESTS = [
  ...shipped(".sapltest"),
  `requirement "r" { given - documents "a", "b" - priority permit or deny errors abstain - variables {"n": [1e3, null]}
  - function time.dayOfWeek(any, matching text) maps to error("no") - attribute "id" any.<lib.name(1)> emits undefined
  scenario "s" when subject "a" attempts action "b" on resource {"c": -1.5} in {} with secrets {"k": "v"}
  expect decision is permit, with obligation containing key "k" with value matching text, with resource equals 1
  then - attribute "id" emits error - source of {"mqtt": "t"} goes down - time passes "P1W"
  expect - deny once - permit 2 times
  verify - function time.dayOfWeek(any) is called 2 times; }`,
];

export const CONFIGS = [
  ...shipped("pdp.json"),
  `// note
{"algorithm": "DENY_OVERRIDES", /* old */ "configurationId": "v1", # too
 "compilerFlags": {"maxPolicyDocuments": 10}, "secrets": {"http": {"headers": {"a": "b"}}},
 "variables": {"attributeFinderOptions": {"retries": 3, "fresh": true}, "id": 9007199254740993, "list": [1, 2,],},}`,
];

export const JSON_TEXTS = [
  String.raw`{"a": [1, -2.5e-3, true, null], "b\"\\": {"id": 12345678901234567890, "é": "\u00e9\n1234567890123456"}}`,
  "[9007199254740993, 0.12345678901234567, -9007199254740992.0, {}, [[]]]",
];

const ring = (west, south, east, north) =>
  [west, east, east, west, west].map((x, corner) => [x, corner === 2 || corner === 3 ? north : south]);
export const RINGS = [ring(8, 47, 9, 48), ring(8.25, 47.25, 8.5, 47.5).reverse()];
const GEOMETRIES = [
  { type: "Polygon", coordinates: RINGS },
  { type: "MultiPolygon", coordinates: [[ring(177, -10, -177, 10).with(2, [-178, 10])], [ring(1, 2, 3, 4)]] },
  // A ring that crosses itself is repaired.
  { type: "Polygon", coordinates: [ring(1, 2, 5, 7).with(1, [5, 7]).with(2, [5, 2])] },
  { type: "MultiLineString", coordinates: [ring(179, 1, -179, 2).slice(0, 3)] },
  { type: "GeometryCollection", geometries: [{ type: "Point", coordinates: [13.4, 52.5, 34] }] },
];
const FEATURES = GEOMETRIES.map((geometry, index) => ({
  type: "Feature",
  id: `f${index}`,
  properties: { name: "R&D é", "max speed": 30, open: true },
  geometry,
}));
const COLLECTIONS = FEATURES.map((feature) => ({ type: "FeatureCollection", features: [feature] }));

export const GEOJSON = [
  ...[...GEOMETRIES, ...COLLECTIONS].map((value) => JSON.stringify(value)),
  FEATURES.map((feature) => `\x1e${JSON.stringify(feature)}\n`).join(""),
  `{"type": "Point", "crs": {"type": "name", "properties": {"name": "EPSG:25832"}},\n"bbox": [1, 2, 3, 4], "coordinates": [500000, 5300000]}`,
];

export const WKT = [
  ...GEOMETRIES.map(toWkt),
  "SRID=3857;MULTIPOINT ZM ((1000 2000 3 4), EMPTY, (5.5e3 -6 7 8))",
  "geometrycollection(point m(1 2 3),\n linestring empty, tin(((0 0, 1 0, 0 1, 0 0))), multipoint(1 2, 3 4))",
];

export const KML = [
  ...COLLECTIONS.map(toKml),
  `<?xml version="1.0" encoding="ISO-8859-1"?><!-- note --><kml xmlns:gx="http://www.google.com/kml/ext/2.2"><Folder><GroundOverlay/>
<Placemark id="a"><description><![CDATA[<b>x</b>]]></description><ExtendedData><Data name="k"><value>&#233;</value></Data></ExtendedData>
<gx:MultiTrack><gx:Track><when>2026-01-01</when><gx:coord>1.5 2 3</gx:coord><gx:coord>4 5 6</gx:coord></gx:Track></gx:MultiTrack></Placemark></Folder></kml>`,
];
export const LINKING_KML = `<kml><Document><!-- note --><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>
<Placemark><name><![CDATA[x]]></name><Point><coordinates>1,2</coordinates></Point></Placemark></Document></kml>`;

export const GML = [
  ...COLLECTIONS.map(toGml),
  `<gml:Polygon srsName="EPSG:25832"><gml:outerBoundaryIs><gml:LinearRing><gml:coordinates cs="," ts=" " decimal=".">500000.5,5300000 501000,5300000 501000,5301000 500000.5,5300000</gml:coordinates></gml:LinearRing></gml:outerBoundaryIs></gml:Polygon>`,
  `<gml:Surface srsName="urn:ogc:def:crs:EPSG::4326"><gml:patches><gml:PolygonPatch><gml:exterior><gml:Ring><gml:curveMember><gml:Curve><gml:segments>
<gml:LineStringSegment><gml:posList srsDimension="2" count="4">47 8 47 9.5 48 9 47 8</gml:posList></gml:LineStringSegment>
</gml:segments></gml:Curve></gml:curveMember></gml:Ring></gml:exterior></gml:PolygonPatch></gml:patches></gml:Surface>`,
  `<c><gml:boundedBy><gml:Envelope srsName="CRS84"><gml:lowerCorner>1 2</gml:lowerCorner><gml:upperCorner>3 4</gml:upperCorner></gml:Envelope></gml:boundedBy>
<gml:featureMember><f fid="a"><tag>1</tag><tag><in>2</in></tag><g><gml:Box><gml:coord><gml:X>1</gml:X><gml:Y>2</gml:Y></gml:coord><gml:coord><gml:X>3</gml:X><gml:Y>4</gml:Y></gml:coord></gml:Box></g></f></gml:featureMember></c>`,
];

const points = (tag, positions) => positions.map(([x, y]) => `<${tag} lon="${x}" lat="${y}"/>`).join("");
export const GPX = [
  `<gpx version="1.1"><wpt lon="1.5" lat="2"><ele>3</ele><name>Gate</name></wpt>\n<rte>${points("rtept", RINGS[0].slice(2))}</rte></gpx>`,
  `<gpx><trk><name>Walk</name>${RINGS.map((positions) => `<trkseg>${points("trkpt", positions)}</trkseg>\n`).join("")}</trk></gpx>`,
];

const MERCATOR = `PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]`;
export const PRJS = [
  PRJ,
  `PROJCS["WGS_1984_UTM_Zone_32N",${PRJ},${MERCATOR}]`,
  `PROJCS["Site grid",${PRJ},${MERCATOR}]`,
  `PROJCS["a",${PRJ},${MERCATOR},AUTHORITY["EPSG","32632"]]`,
];

export const TRACCAR_AREAS = [
  "CIRCLE (52.5 13.4, 150.5)",
  "POLYGON ((47 8, 47 9.5, 48 9, 48 8))",
  "POLYGON((-10 170, -10 -170, 10 -170, 10 170, -10 170))",
  "LINESTRING (52.5 13.4, 52.501 13.401, 52.502 13.4)",
];

export const SVG_PATHS = [
  "M0 0H10V10h-10z m2,2 l3 0 0 3.5e0Z",
  "M1 1C2 3 4 3 5 1S8-1 9 1Q10 3 11 1T13 1a2 1.5 30 01.5 4",
  "0,0 10,0 10,10.5",
];

export const PATTERNS = String.raw`(?i)k\w+-[a-f\d&&[^c]]{2,4}?|\p{Lu}*+\.
^(?<id>a|b(?:c)?)+\k<id>\1(?=x)(?<!y)x$
(?x) \Qa.b\E [\x41-\u005A\t] (?>\s|\R)* \b # note
(a*)*(?!b)[^\]\P{L}]{3}\x{1F600}?\z`.split("\n");
export const SCHEMA_PATTERNS = [String.raw`^(?<id>[a-z\d_-]{1,8})(?:\.\p{L}+?|\u{1F600})*(?<=\w)$`, PATTERNS[1]];

export const PAYLOADS = [
  '{"_type":"location","lat":52.5,"lon":13.4,"tst":1741957507,"acc":5,"vel":36,"cog":90}',
  '{"position":{"deviceId":7,"latitude":52.5,"longitude":13.4,"fixTime":"2026-02-28T08:00:00.000+00:00","speed":3.5,"valid":true}}',
  '{"class":"TPV","mode":3,"lat":"52.5","lon":"13.4","time":"2026-03-01 08:00Z","epx":3,"epy":4,"altMSL":34}',
  '{"type":"Feature","geometry":{"type":"Point","coordinates":[13.4,52.5,34]},"properties":{"ts":1741957507000}}',
];

export const TRACK_TIMES = [
  ...["2025-03-14T13:05:07.25Z", "20250314T130507+0100", "14.03.2025 14:05", "3/14/25 2:05:07 pm", "45730.5"],
  ...["Fri Mar 14 2025 14:05:07 GMT+0100 (CET)", "14-Mar-25 14:05", "2025年3月14日 14:05", "1,741,957,507"],
];

// A fixed key and time, so that the manifest is the same in every run.
const ED25519_PKCS8 = Buffer.concat([Buffer.from("302e020100300506032b657004220420", "hex"), Buffer.alloc(32, 7)]);
const key = createPrivateKey({ key: ED25519_PKCS8, format: "der", type: "pkcs8" });
export const PUBLIC_KEY = createPublicKey(key);
export const BUNDLED = { "a.sapl": 'policy "a" permit', "fences/a.wkt": "POINT (1 2)", "pdp.json": "{}" };
vi.setSystemTime("2026-03-01T08:00:00Z");
export const SIGNED_MANIFEST = writeManifest(new Map(Object.entries(BUNDLED)), { key, keyId: "release" });
vi.useRealTimers();
