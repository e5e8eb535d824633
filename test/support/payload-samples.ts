// One made-up payload of each format. Each is at 48.1° N, 11.5° E, ten seconds before NOW.
export const NOW = Date.UTC(2026, 0);
export const TAKEN = NOW - 10_000;
export const ISO = new Date(TAKEN).toISOString();
const SECONDS = TAKEN / 1000;
export const AT = { latitude: 48.1, longitude: 11.5 };
const POINT = { type: "Point", coordinates: [11.5, 48.1] };
const GATEWAY = { location: { latitude: 48.3, longitude: 11.7 } };

export function sentence(body: string): string {
  const sum = Buffer.from(body).reduce((all, byte) => all ^ byte, 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, "0")}`;
}

export const RMC = "GNRMC,235950.00,A,4806.0000,N,01130.0000,E,36.0,90.0,311225,,,A";
export const GGA = "GNGGA,235950.00,4806.0000,N,01130.0000,E,1,09,0.9,520.0,M,47.0,M,,";

export const overlandRecord = (properties = {}, geometry = POINT) => ({
  type: "Feature",
  geometry,
  properties: {
    timestamp: ISO,
    horizontal_accuracy: 8,
    altitude: 0,
    vertical_accuracy: -1,
    device_id: "bike",
    ...properties,
  },
});
export const thingsUplink = (decoded_payload?: object) => ({
  end_device_ids: { device_id: "tag-1" },
  received_at: ISO,
  uplink_message: { decoded_payload, rx_metadata: [GATEWAY], locations: { user: GATEWAY.location } },
});
export const chirpEvent = (members: object) => ({ time: ISO, deviceInfo: { devEui: "00000000000000aa" }, ...members });
export const teltonikaRecord = (members = {}) => ({
  state: { reported: { ts: TAKEN, latlng: "48.100000,11.500000", alt: 520, ang: 90, sat: 9, sp: 36, ...members } },
});
export const flespiMessage = (members = {}) => ({
  ...{ ident: "0042", "device.id": 7, timestamp: SECONDS, "server.timestamp": NOW / 1000 },
  ...{ "position.latitude": 48.1, "position.longitude": 11.5, "position.speed": 36, "position.direction": 90 },
  ...members,
});
export const meshPacket = (members = {}, type = "position") => ({
  ...{ from: 305419896, id: 99, sender: "!0000beef", timestamp: NOW / 1000, type },
  payload: { latitude_i: 481e6, longitude_i: 115e6, time: SECONDS, ground_speed: 5, ...members },
});

/** `format` is the name of a decoder. */
export const SAMPLES = [
  {
    format: "Traccar, direct or forwarded",
    payload: { ...AT, deviceId: 7, fixTime: ISO, speed: 3600, accuracy: 0 },
    id: "7",
    measures: { speed: 1852 },
  },
  { format: "gpsd", payload: { class: "TPV", mode: 2, time: ISO, lat: 48.1, lon: 11.5, alt: 9, epx: 0, epy: 0 } },
  {
    format: "Home Assistant",
    payload: {
      entity_id: "person.ada",
      last_updated: "2026-01-01T00:00:00Z",
      attributes: { ...AT, last_seen: ISO, speed: 30 },
    },
    id: "person.ada",
  },
  {
    format: "OwnTracks",
    payload: { _type: "location", lat: 48.1, lon: 11.5, tst: SECONDS, created_at: NOW / 1000, acc: 0, vel: 36 },
    measures: { speed: 10 },
  },
  { format: "Overland", payload: { locations: [overlandRecord()] }, id: "bike", measures: { accuracy: 8 } },
  {
    format: "Traccar Client, as JSON",
    payload: { device_id: "55", location: { timestamp: ISO, coords: { ...AT, accuracy: 6, speed: 3, heading: -1 } } },
    id: "55",
    measures: { accuracy: 6, speed: 3 },
  },
  {
    format: "Traccar Client, as a query",
    payload: `id=55&timestamp=${SECONDS}&lat=48.1&lon=11.5&speed=20&bearing=90&accuracy=6`,
    id: "55",
    measures: { accuracy: 6, heading: 90 },
  },
  {
    format: "The Things Stack",
    payload: thingsUplink({ ...AT, altitude: 520, speed: 9 }),
    id: "tag-1",
    measures: { altitude: 520 },
  },
  {
    format: "ChirpStack",
    payload: chirpEvent({ object: { Latitude: 48.1, Longitude: 11.5, speedKmph: 36 }, rxInfo: [GATEWAY] }),
    id: "00000000000000aa",
    measures: { speed: 10 },
  },
  { format: "Teltonika, Codec JSON", payload: teltonikaRecord(), measures: { altitude: 520, speed: 10, heading: 90 } },
  { format: "flespi, a message", payload: flespiMessage(), id: "0042", measures: { speed: 10, heading: 90 } },
  {
    format: "flespi, `telemetry/position`",
    payload: { ...AT, timestamp: SECONDS, direction: 90, speed: 36, satellites: 9 },
    measures: { heading: 90 },
  },
  {
    format: "Meshtastic, the JSON topic",
    payload: meshPacket({ altitude: 520 }),
    id: "305419896",
    measures: { altitude: 520 },
  },
  {
    format: "NMEA 0183",
    payload: `${sentence(GGA)}\r\n${sentence("GPGSV,1,1,00")}\r\n${sentence(RMC)}\r\n`,
    measures: { altitude: 520, speed: 18.52, heading: 90 },
  },
  { format: "GeoJSON", payload: { ...POINT, time: ISO } },
];
