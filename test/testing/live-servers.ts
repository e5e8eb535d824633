// Real servers on which a scenario's steps are carried out. Each also carries a marker, which shows that the PDP has
// read all that was sent before it.
import { isError, isObject } from "@geosapl/engine";
import { decode } from "@geosapl/location";
import { connectAsync } from "mqtt";
import { TraccarStandIn } from "../../examples/support/traccar-stand-in.js";
import { startMosquitto } from "../support/mosquitto.ts";

/** The PDP's clock leaps, and that must not count as a server's silence. */
const PATIENCE_MS = 600_000;
const MARKER_DEVICE = 999_999;

export async function liveBroker(clock) {
  const broker = await startMosquitto({ config: ["set_tcp_nodelay true"] });
  const connect = () => connectAsync(`mqtt://127.0.0.1:${broker.port}`, { reconnectPeriod: 0 });
  let client = await connect();
  const retained = new Map();
  async function publish(topic, payload) {
    retained.set(topic, payload);
    const text = typeof payload === "string" ? payload : JSON.stringify(payload);
    await client?.publishAsync(topic, text, { qos: 1, retain: true });
  }
  const server = {
    settings: { brokerAddress: "127.0.0.1", brokerPort: broker.port, silenceTimeoutMs: PATIENCE_MS },
    marker: '"marker".<mqtt.messages>.count',
    mark: (count) => publish("marker", { count }),
    /** A script knows when each payload was sent. A real device has to say so. */
    report({ mqtt, id, fields }, payload) {
      const [{ position }] = decode(payload);
      const isUndated = !fields && !isError(position) && Number.isNaN(position.time);
      const added = { ...(isUndated && { time: clock.now() }), ...(id !== undefined && { deviceId: id }) };
      return publish(mqtt, isObject(payload) ? { ...payload, ...added } : payload);
    },
    attributes: { "mqtt.messages": publish },
    async down() {
      await client?.endAsync();
      client = undefined;
      await broker.stop();
    },
    async up() {
      await broker.restart();
      client = await connect();
      for (const [topic, payload] of [...retained]) await publish(topic, payload);
    },
  };
  return server;
}

export async function liveTraccar(clock) {
  const traccar = await new TraccarStandIn().start();
  const report = (id, { lat, lon, time, accuracy, altitude }) =>
    traccar.report(Number(id), lat, lon, {
      fixTime: new Date(time || clock.now()).toISOString(),
      accuracy: accuracy || 0,
      altitude: altitude || 0,
    });
  return {
    settings: { baseUrl: traccar.url, timeoutMs: PATIENCE_MS },
    marker: `${MARKER_DEVICE}.<traccar.traccarPosition>.altitude`,
    mark: (count) => report(MARKER_DEVICE, { lat: 1, lon: 1, altitude: count }),
    report: (device, payload) => report(device.traccar, decode(payload)[0].position),
    attributes: {
      "traccar.geofenceGeometry": (id, { coordinates: [ring] }) =>
        traccar.setGeofence(id, `POLYGON ((${ring.map(([lon, lat]) => `${lat} ${lon}`).join(", ")}))`),
    },
    down: () => traccar.stop(),
    up: () => traccar.start(),
  };
}
