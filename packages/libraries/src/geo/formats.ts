import { defineFunction, type FunctionDefinition, param } from "@geosapl/engine";
import { gmlToGeoJSON, kmlToGeoJSON, toGml, toKml, toWkt, wktToGeoJSON } from "@geosapl/geometry";
import { wholeGeometry } from "./plain-parameter.ts";

const POINT = { type: "Point", coordinates: [10, 20] };
const DEPOT = `{"type": "Feature", "geometry": ${JSON.stringify(POINT)}, "properties": {"name": "R&D"}}`;

const SEVERAL = "Several geometries give a GeometryCollection in document order, and none is an error.";
const GML_SYSTEMS = "`srsName` decides the axis order, and projected coordinates become longitude and latitude.";

export const formats: readonly FunctionDefinition[] = [
  defineFunction({
    name: "kmlToGeoJSON",
    description: `Reads the geometry of KML. ${SEVERAL} Overlays, models and network links are not read.`,
    parameters: [param.text("kml", "A KML document, placemark or geometry.")],
    examples: [
      {
        expression: 'geo.kmlToGeoJSON("<Placemark><Point><coordinates>10,20</coordinates></Point></Placemark>")',
        result: POINT,
      },
    ],
    run: kmlToGeoJSON,
  }),
  defineFunction({
    name: "gml2ToGeoJSON",
    description: `Reads the geometry of GML 2. ${GML_SYSTEMS} ${SEVERAL}`,
    parameters: [param.text("gml", "A GML geometry, feature or feature collection.")],
    examples: [
      {
        expression: 'geo.gml2ToGeoJSON("<gml:Point><gml:coordinates>10,20</gml:coordinates></gml:Point>")',
        result: POINT,
      },
    ],
    run: gmlToGeoJSON,
  }),
  defineFunction({
    name: "gml3ToGeoJSON",
    description: `Reads the geometry of GML 3. ${GML_SYSTEMS} ${SEVERAL} Arcs and solids are errors.`,
    parameters: [param.text("gml", "A GML geometry, feature or feature collection.")],
    examples: [
      {
        expression: `geo.gml3ToGeoJSON("<Point srsName='urn:ogc:def:crs:EPSG::4326'><pos>20 10</pos></Point>")`,
        result: POINT,
      },
    ],
    run: gmlToGeoJSON,
  }),
  defineFunction({
    name: "wktToGeoJSON",
    description:
      "Reads one geometry of well-known text. With `SRID=`, coordinates become longitude and latitude. " +
      "Altitudes are kept and measures dropped. An open ring is an error.",
    parameters: [param.text("wkt", "WKT or EWKT, in any letter case.")],
    examples: [{ expression: 'geo.wktToGeoJSON("POINT (10 20)")', result: POINT }],
    run: wktToGeoJSON,
  }),
  defineFunction({
    name: "toWkt",
    description: "Writes well-known text, which has no properties. A FeatureCollection is a GEOMETRYCOLLECTION.",
    parameters: [wholeGeometry],
    examples: [{ expression: `geo.toWkt(${DEPOT})`, result: "POINT (10 20)" }],
    run: toWkt,
  }),
  defineFunction({
    name: "toKml",
    description: "Writes a KML 2.2 document with a placemark for each feature, its name and its properties.",
    parameters: [wholeGeometry],
    examples: [{ expression: `geo.kmlToGeoJSON(geo.toKml(${DEPOT}))`, result: POINT }],
    run: toKml,
  }),
  defineFunction({
    name: "toGml",
    description: "Writes GML 3.2, longitude first: a geometry as one element, and features with their properties.",
    parameters: [wholeGeometry],
    examples: [{ expression: `geo.gml3ToGeoJSON(geo.toGml(${DEPOT}))`, result: POINT }],
    run: toGml,
  }),
];
