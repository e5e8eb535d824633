export const TIME = "2025-03-14T13:05:07Z";
export const POINT = { timeMs: Date.parse(TIME), longitude: 13.4, latitude: 52.5 };
export const OWNTRACKS = `{"_type":"location","tid":"ü","lat":52.5,"lon":13.4,"tst":1741957507,"acc":5,"vel":36,"cog":90}`;
const PHONE = { ...POINT, accuracy: 5, speed: 10, heading: 90, device: "ü" };
export const feature = (type, coordinates, properties) =>
  JSON.stringify({ type: "Feature", geometry: { type, coordinates }, properties });

/** A name, a track in that format, and its only point. */
export const SAMPLES = [
  [
    "GPX",
    `\n<?xml version="1.0"?>\n<gpx creator="x"><metadata><time>2020-01-01T00:00:00Z</time></metadata><trk><name>Ride</name><trkseg>\n<trkpt lat="52.5" lon="13.4"><ele>34</ele><time>2025-03-14T13:05:07</time><extensions><g:speed>2</g:speed></extensions></trkpt></trkseg></trk></gpx>`,
    { ...POINT, altitude: 34, speed: 2, line: 4 },
  ],
  [
    "Traccar's GPX",
    `<gpx version="1.0"><trk><name>Van</name><trkseg><trkpt lat="52.5" lon="13.4"><ele>0.0</ele><time>2025-03-14T14:05:07+01:00</time></trkpt></trkseg></trk></gpx>`,
    { ...POINT, device: "Van", line: 1 },
  ],
  [
    "Traccar's CSV",
    `id,deviceId,protocol,serverTime,deviceTime,fixTime,valid,latitude,longitude,altitude,speed,course,address,accuracy,distance\n1,7,osmand,2025-03-14 15:00:00,2025-03-14 15:00:00,2025-03-14 14:05:07,true,52.5,13.4,0.0,3600.0,90.0,Main Street, 12, Berlin,8.0,1.5\n`,
    { ...POINT, accuracy: 8, speed: 1852, heading: 90, device: "7", line: 2 },
  ],
  [
    "a German sheet",
    `sep=;\nFahrten im März;;\n\nDatum;Uhrzeit;Breite;Länge;Höhe (m);Geschwindigkeit (km/h);Notiz\n14.03.2025;14:05:07;52,5;13,4;1.234;36;"zwei\n""Zeilen"";"\n;;;;;;\n`,
    { ...POINT, altitude: 1234, speed: 10, line: 5 },
  ],
  [
    "hemispheres",
    `Time (UTC)\tLat\tLon\n2025-03-14 13:05:07\t52°30'0" S\tW 13.4°`,
    { ...POINT, latitude: -52.5, longitude: -13.4, line: 2 },
  ],
  [
    "GeoJSON points",
    `{"features":[\n${feature("Point", [13.4, 52.5, 9], { time: TIME, device: 'a"b' })}],"type":"FeatureCollection"}`,
    { ...POINT, altitude: 9, device: 'a"b', line: 2 },
  ],
  [
    "coordTimes",
    feature("LineString", [[13.4, 52.5]], { coordTimes: [TIME], deviceId: 7 }),
    { ...POINT, device: "7", line: 1 },
  ],
  [
    "coordinateProperties",
    feature("MultiLineString", [[["13.4", 52.5]]], {
      coordinateProperties: { times: [[TIME]], speeds: [[3]], heart: [[80]] },
    }),
    { ...POINT, speed: 3, line: 1 },
  ],
  ["OwnTracks", `{"_type":"lwt","tst":1741957000}\n${OWNTRACKS}\n`, { ...PHONE, line: 2 }],
  ["the recorder's API", `{"count":1,"data":[${OWNTRACKS}]}`, { ...PHONE, line: 1 }],
  ["a record with a list", OWNTRACKS.replace("}", ',"data":[1]}'), { ...PHONE, line: 1 }],
  ["a .rec file", `${TIME}\t*                 \t${OWNTRACKS}\n`, { ...PHONE, line: 1 }],
  ["mosquitto_sub", `owntracks/ana/phone ${OWNTRACKS}\n`, { ...PHONE, device: "owntracks/ana/phone", line: 1 }],
];
