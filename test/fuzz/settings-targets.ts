import assert from "node:assert/strict";
import { PolicyError } from "@geosapl/language";
import { decodeText, Findings, openSandbox, parseJsonFile } from "@geosapl/pdp/internal";
import { Catalogue } from "../../packages/pdp/src/loading/catalogue.ts";
import { buildEnvironment } from "../../packages/pdp/src/loading/environment.ts";

const SECRET = "Zq8xSecretWk3";

const MQTT = {
  variables: {
    mqttPipConfig: {
      defaultBrokerConfigName: "site",
      defaultQos: 1,
      allowComputedWildcards: false,
      maxPayloadSize: 4096,
      maxTopicFilters: 8,
      silenceTimeoutMs: 2000,
      brokerConfig: [
        { name: "site", brokerAddress: "mqtt.invalid", brokerPort: 8883, tls: true, clientId: "gate" },
        { name: "web", brokerAddress: "wss://web.invalid/mqtt", username: "pdp", password: SECRET },
        { name: "local", defaultResponse: "error", defaultResponseTimeout: 500, allowInsecureTransport: true },
      ],
    },
  },
  secrets: { mqtt: { site: { username: "pdp", password: SECRET } } },
};

const HTTP = {
  variables: {
    httpPipConfig: { secretOrigins: { hr: ["https://hr.invalid", "http://localhost:8080"] } },
    attributeFinderOptions: { initialTimeOutMs: 500, pollIntervalMs: 2000, retries: 2, backoffMs: 100 },
  },
  secrets: { http: { headers: { "X-API-Key": SECRET }, hr: { headers: { Authorization: `Bearer ${SECRET}` } } } },
};

const TRACCAR = {
  variables: {
    TRACCAR_CONFIG: {
      pollingIntervalMs: 500,
      timeoutMs: 2000,
      maxResponseBytes: 65536,
      defaultServerName: "north",
      servers: [
        { name: "north", baseUrl: "https://north.invalid", repetitions: 3 },
        { name: "south", baseUrl: "http://south.invalid:8082/track", allowInsecureHttp: true },
      ],
    },
  },
  secrets: { traccar: { north: { token: SECRET }, south: { userName: "pdp", password: SECRET } } },
};

const fields = { lon: "VP.long", lat: "VP.lat", id: "VP.veh", speed: { path: "VP.spd", unit: "km/h" } };
const LOCATION = {
  variables: {
    LOCATION_CONFIG: {
      ...{ maxAgeMs: 60000, maxClockSkewMs: 1000, maxAccuracyM: 30, maxSpeedMps: 40.5, dwellMs: 0, exitMarginM: 5 },
      ...{ confirmDwell: true, certain: false, historyFixes: 16, maxFollowedDevices: 100, maxReportedDevices: 100 },
      follow: [
        { mqtt: "trucks/+/position" },
        { mqtt: "buses/#", fields },
        { traccar: 42 },
        { http: { baseUrl: "https://fleet.invalid", path: "/positions" } },
      ],
    },
    mqttPipConfig: { brokerAddress: "mqtts://mqtt.invalid" },
    TRACCAR_CONFIG: { baseUrl: "https://traccar.invalid" },
  },
  secrets: { traccar: { token: SECRET } },
};

const DOCUMENTS = [
  '"a/b".<mqtt.messages> == 1',
  '<http.get({"baseUrl": "https://hr.invalid", "secretsKey": "hr"})> == 1',
  "(42).<traccar.position> == 1",
  '{"mqtt": "trucks/7/position"}.<location.fix> == 1',
].map((condition, index) => ({ file: `${index}.sapl`, text: `policy "${index}" permit ${condition};` }));

const catalogue = new Catalogue();

/** The real libraries check the settings and start nothing. What they accept then runs in the sandbox, with no network. */
const settings = (name, seed) => ({
  name,
  seeds: [JSON.stringify(seed), JSON.stringify(seed, null, 1)],
  mutants: 400,
  async read(bytes, warn) {
    const config = parseJsonFile({ file: "input", text: decodeText(bytes, "input") });
    const content = { documents: DOCUMENTS, config, fences: new Map() };
    const findings = new Findings();
    await buildEnvironment(content, ["http", "location", "mqtt", "traccar"], catalogue, findings);
    findings.warnings.forEach(warn);
    findings.throwIfAny();
    return content;
  },
  refusal: PolicyError,
  async check(content) {
    const logged = [];
    const log = (line) => void logged.push(line);
    const logger = { info: log, warn: log, error: log };
    const { engine, clock } = await openSandbox(content, { startMs: 0, logger });
    const verdicts = [];
    engine.decide({ subject: 1, action: 2, resource: 3 }).subscribe(({ decision }) => void verdicts.push(decision));
    clock.advance(100);
    const { failing } = engine.broker.status();
    await engine.close();
    assert(!verdicts.includes("PERMIT"), "it permits with no value");
    for (const line of [...logged, ...failing.map(({ error }) => error)]) {
      assert.doesNotMatch(line, /(evaluation|library \w+) failed|Cannot read|is not (a function|iterable)/);
    }
  },
});

export const SETTINGS_TARGETS = [
  { ...settings("MQTT settings", MQTT), mayName: "undefined" },
  settings("HTTP settings", HTTP),
  settings("Traccar settings", TRACCAR),
  settings("location settings", LOCATION),
];
