// Small files in the JSON formats of zones. Each has a yard from 8, 47 to 8.01, 47.01, and some a circle of 100 m at 9, 47.
export const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
export const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
export const point = (...coordinates) => ({ type: "Point", coordinates });
export const feature = (geometry, properties = {}) => ({ type: "Feature", geometry, properties });
export const collection = (...features) => ({ type: "FeatureCollection", features });

export const RING = box(8, 47, 8.01, 47.01);
export const CLOCKWISE = RING.toReversed();
export const HOLE = box(8.002, 47.002, 8.004, 47.004);

export const volume = (horizontalProjection, more = {}) => ({
  uomDimensions: "M",
  lowerLimit: 100,
  lowerVerticalReference: "AMSL",
  upperLimit: 200,
  upperVerticalReference: "AMSL",
  horizontalProjection,
  ...more,
});
export const zone = (...geometry) => ({
  identifier: "Z1",
  name: "yard",
  applicability: [{ permanent: "YES" }],
  geometry,
});
export const gbfs = (version, ...features) => ({ version, data: { geofencing_zones: collection(...features) } });

export const ZONE_FILES = {
  "Esri JSON": {
    spatialReference: { wkid: 4326 },
    features: [{ attributes: { name: "yard" }, geometry: { rings: [CLOCKWISE, HOLE] } }],
  },
  TopoJSON: {
    type: "Topology",
    transform: { scale: [0.01, 0.01], translate: [8, 47] },
    objects: { a: { type: "Polygon", arcs: [[0, -2]], properties: { name: "yard" } } },
    arcs: [
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      [
        [0, 0],
        [0, 1],
        [1, 0],
      ],
    ],
  },
  "ED-269": { UASZoneList: [zone(volume(polygon(RING)), volume({ type: "Circle", center: [9, 47], radius: 100 }))] },
  "GBFS 2": gbfs("2.3", feature({ type: "MultiPolygon", coordinates: [[CLOCKWISE]] }, { name: "yard" })),
  "GBFS 3": gbfs("3.0", feature({ type: "MultiPolygon", coordinates: [[RING]] }, { name: "yard" })),
  MDS: { geographies: [{ geography_id: "g1", name: "yard", geography_json: collection(feature(polygon(RING))) }] },
  Traccar: [
    { id: 1, name: "yard", calendarId: 0, attributes: {}, area: "POLYGON ((47 8, 47 8.01, 47.01 8.01, 47.01 8))" },
    { id: 2, name: "gate", attributes: { ceiling: 500 }, area: "CIRCLE (47 9, 100)" },
  ],
  OwnTracks: {
    _type: "waypoints",
    waypoints: [
      { _type: "waypoint", desc: "yard", lat: 47.005, lon: 8.005, rad: 400 },
      { _type: "waypoint", desc: "gate", lat: 47, lon: 9, rad: 100 },
    ],
  },
};
