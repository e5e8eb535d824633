import { expect, test } from "vitest";
import { resolveCrs } from "./crs.ts";
import { crsFromWkt } from "./from-wkt.ts";

const near = (position, digits) => position.map((value) => expect.closeTo(value, digits));

// Positions from PROJ 9.1. Five digits are a metre.
test.each([
  [25832, [565590.9, 5933912.2], [9.99, 53.55]],
  [27700, [529868.7, 180665.3], [-0.13, 51.51]],
  [28992, [121819.4, 487013.8], [4.9, 52.37]],
  [31467, [3513304.2, 5404738.0], [9.18, 48.78]],
  [2056, [2600865.4, 1199879.7], [7.45, 46.95]],
  [2263, [989791.5, 212522.5], [-73.98, 40.75]],
  [2048, [53633.7, 3754939.2], [18.42, -33.92]],
  [27572, [600990.7, 2429074.2], [2.35, 48.86]],
  [7856, [333510.7, 6250800.2], [151.2, -33.87]],
  [3413, [-190690.5, -2179601.9], [-50, 70]],
  [3857, [19926188.9, -1920825.0], [179, -17]],
])("EPSG:%d converts as PROJ does, both ways", (code, position, lonLat) => {
  const crs = resolveCrs(`EPSG:${code}`);
  expect(crs.toLonLat(...position)).toEqual(near(lonLat, 4));
  expect(crs.fromLonLat(...crs.toLonLat(...position))).toEqual(near(position, 1));
});

test.each([
  ["EPSG:4326", { isLonLat: true, northingFirst: true, usesAuthorityOrder: false }],
  ["urn:ogc:def:crs:EPSG:6.6:4258", { isLonLat: true, northingFirst: true, usesAuthorityOrder: true }],
  ["urn:x-ogc:def:crs:EPSG:25832", { isLonLat: false, northingFirst: false, usesAuthorityOrder: true }],
  ["http://www.opengis.net/def/crs/EPSG/0/3035", { northingFirst: true, usesAuthorityOrder: true }],
  ["http://www.opengis.net/gml/srs/epsg.xml#31467", { northingFirst: true, usesAuthorityOrder: false }],
  ["urn:ogc:def:crs:OGC:1.3:CRS84", { isLonLat: true, northingFirst: false }],
  ["urn:ogc:def:crs,crs:EPSG::2180,crs:EPSG::5621", { northingFirst: true, dimension: 3 }],
  ["epsg:900913", { isLonLat: false, dimension: 2 }],
])("%s is understood", (name, expected) => {
  expect(resolveCrs(name)).toMatchObject(expected);
});

test("an unknown system, and a position outside a known one, are refused", () => {
  expect(() => resolveCrs("EPSG:999999")).toThrow("EPSG:999999 is unknown");
  expect(() => resolveCrs("the yard's grid")).toThrow("write it as EPSG:CODE");
  expect(() => resolveCrs("EPSG:25832").toLonLat(32_500_000, 5_800_000)).toThrow("outside the area");
});

const prj = (name, geographic, meridian) =>
  `PROJCS["${name}",GEOGCS["${geographic}",DATUM["D_x",SPHEROID["Bessel_1841",6377397.155,299.1528128]],` +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],' +
  `PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${meridian}],` +
  'PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';

test("a .prj gets the shift of its datum, whatever the projection is called", () => {
  const [datum, position] = ["GCS_Deutsches_Hauptdreiecksnetz", [3_510_000, 5_400_000]];
  const [longitude, latitude] = resolveCrs("EPSG:31467").toLonLat(...position);
  for (const name of ["DHDN_3_Degree_Gauss_Zone_3", "Our_Grid"]) {
    expect(crsFromWkt(prj(name, datum, 9)).toLonLat(...position)).toEqual(near([longitude, latitude], 7));
  }
  const moved = crsFromWkt(prj("DHDN_3_Degree_Gauss_Zone_3", datum, 12));
  expect(moved.toLonLat(...position)).toEqual(near([longitude + 3, latitude], 2));
});

test("a .prj with an unknown datum is refused, and so is one cut short", () => {
  expect(() => crsFromWkt(prj("Our_Grid", "GCS_Ours", 9))).toThrow('the datum of "Our_Grid" is unknown');
  expect(() => crsFromWkt(prj("Our_Grid", "GCS_Ours", 9).slice(0, -20))).toThrow("cut short");
});
