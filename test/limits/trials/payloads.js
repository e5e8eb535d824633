import { createPdp } from "geosapl";
import { MIB } from "../inputs.js";
import { logger } from "../product.js";

const POLICY = 'policy "p" permit {"device": subject}.<location.inside(geo.circle(geo.point(11.5, 48.1), 200))>;';
const AT = { latitude: 48.1, longitude: 11.5 };
const QUERY = "lat=48.1&lon=11.5";

async function report(payload) {
  const pdp = await createPdp({ documents: [POLICY], logger });
  const { accepted, message } = pdp.report("van", payload);
  await pdp.close();
  if (!accepted) throw new Error(message);
}

/** A record for each of the last `count` tenths of a second. */
function each(count, recordAt) {
  const start = Date.now() - count * 100;
  return Array.from({ length: count }, (_, index) => recordAt(start + index * 100));
}

function sentenceAt(time) {
  const [year, month, day, hours, minutes, seconds, fraction] = new Date(time).toISOString().split(/\D/);
  const body = `GPRMC,${hours}${minutes}${seconds}.${fraction},A,4806.0,N,01130.0,E,,,${day}${month}${year.slice(2)},,`;
  const sum = Buffer.from(body).reduce((all, byte) => all ^ byte, 0);
  return `$${body}*${sum.toString(16).padStart(2, "0")}`;
}

const featureAt = (timestamp) => ({
  type: "Feature",
  geometry: { type: "Point", coordinates: [11.5, 48.1] },
  properties: { timestamp },
});

const BATCHES = {
  "Records of Overland": (count) => JSON.stringify({ locations: each(count, featureAt) }),
  "Records of Traccar Client": (count) =>
    JSON.stringify({ location: each(count, (timestamp) => ({ timestamp, coords: AT })) }),
  "Messages of flespi": (count) =>
    JSON.stringify({
      result: each(count, (timestamp) => ({ timestamp, "position.latitude": 48.1, "position.longitude": 11.5 })),
    }),
  Queries: (count) => each(count, (time) => `${QUERY}&timestamp=${time}`).join("\n"),
  "NMEA sentences": (count) => each(count, sentenceAt).join("\r\n"),
};

export const trials = [
  ...Object.entries(BATCHES).map(([what, input]) => ({
    name: `${what} in a batch`,
    within: 10_000,
    past: [10_001, 100_000],
    refusal: /batch of more than 10000/,
    input,
    use: report,
  })),
  {
    name: "Characters of a query",
    within: 8192,
    past: [8193, 16 * MIB],
    refusal: /query of more than 8192/,
    input: (length) => `${QUERY}&note=`.padEnd(length, "x"),
    use: report,
  },
  {
    name: "Bytes of a reported payload",
    within: 16 * MIB,
    past: [16 * MIB + 1, 128 * MIB],
    refusal: /longer than 16777216/,
    input: (bytes) => Buffer.alloc(bytes, "\n").fill(sentenceAt(Date.now()), 0, sentenceAt(0).length),
    use: report,
  },
];
