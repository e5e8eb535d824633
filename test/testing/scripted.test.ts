// What a scenario's devices and sources do. policies-live.test.ts compares whole folders with real servers.
import { definePositionSource } from "@geosapl/pdp";
import { describe, expect, test } from "vitest";
import { YARD } from "../console/server-support.ts";
import { outcomeOf, statusOf, WHEN } from "./run-support.ts";

const IN = '{"lon": 11.5005, "lat": 48.1005}';
const OUT = '{"lon": 11.51, "lat": 48.1005}';
const PASSED = { status: "passed" };
const folder = (condition, variables = {}) => ({
  "p.sapl": `policy "p" permit ${condition};`,
  "fences/yard.geojson": YARD,
  "pdp.json": { variables },
});
const inside = (device, options = "{}") => `${device}.<location.inside(fences.yard, ${options})>`;

/** It needs secrets to find a device, and keeps its callers apart. */
const radio = definePositionSource({
  name: "radio",
  keys: ["band"],
  route: ({ radio: address, band = "open" }, { secrets, subscriptionSecrets }) => ({
    address,
    server: JSON.stringify([band, band === "closed" ? secrets.radio.account : null, subscriptionSecrets]),
    watch: () => expect.unreachable("a test opens no source"),
  }),
});
const libraries = [radio];

const BROKERS = {
  mqttPipConfig: {
    defaultBrokerConfigName: "a",
    brokerConfig: ["a", "b"].map((name) => ({ name, brokerAddress: `${name}.test` })),
  },
};
const SERVERS = {
  TRACCAR_CONFIG: {
    defaultServerName: "a",
    servers: ["a", "b"].map((name) => ({ name, baseUrl: `https://${name}.test` })),
  },
};

describe.each([
  ["nothing else", "", ""],
  ["secrets", '- secrets {"mqtt": {"password": "hush"}}', ""],
  ["a mock for another device", '- attribute "other" {"mqtt": "bikes"}.<location.inside(any, any)> emits false', ""],
  ["a count", "", 'verify - attribute {"mqtt": "bikes"}.<location.inside(any, any)> is never called'],
])("in a scenario with %s", (_, given, verify) => {
  const run = (files, body) => outcomeOf(files, `given ${given} ${body} ${verify}`, { libraries });

  test.each([
    ['{"mqtt": "van"}', {}],
    ['{"mqtt": "van", "broker": "b"}', {}],
    ['{"mqtt": "van", "broker": "b"}', BROKERS],
    ['{"mqtt": "van", "broker": {"brokerAddress": "c.test"}}', {}],
    ['{"mqtt": "van", "broker": {"brokerAddress": "c.test"}}', BROKERS],
    ['{"mqtt": "vans", "id": 7}', { LOCATION_CONFIG: { follow: [{ mqtt: "#" }] } }],
    ['{"traccar": 7}', {}],
    ['{"traccar": 7, "server": "b"}', {}],
    ['{"traccar": 7, "server": "b"}', SERVERS],
    ['{"traccar": 7, "server": {"baseUrl": "https://c.test"}}', {}],
    ['{"traccar": 7, "server": {"baseUrl": "https://c.test"}}', SERVERS],
    ['{"http": {"baseUrl": "https://c.test", "path": "/van", "secretsKey": "fleet"}}', {}],
    ['{"http": {"baseUrl": "wss://c.test"}}', {}],
    ['{"radio": "van", "band": "north"}', {}],
  ])("%s moves, and its source goes down and comes up, with %j", async (device, variables) => {
    const body = `- device ${device} reports ${IN} ${WHEN} expect permit
      then - device ${device} reports ${OUT} expect not-applicable
      then - source of ${device} goes down - time passes "PT1S" - device ${device} reports ${IN} expect - indeterminate once
      then - source of ${device} comes up expect - permit once`;
    expect(await run(folder(inside(device), variables), body)).toEqual(PASSED);
  });

  test("a device whose id is undefined is an error, and not whoever reports there", async () => {
    const files = folder(inside('{"mqtt": "vans", "id": subject.van}'));
    const ask = (subject) =>
      `- device {"mqtt": "vans", "id": "7"} reports ${IN} when ${subject} attempts "open" on "gate"`;
    expect(await run(files, `${ask('{"van": "7"}')} expect permit`)).toEqual(PASSED);
    expect(await run(files, `${ask('{"name": "visitor"}')} expect indeterminate`)).toEqual(PASSED);
  });

  test("a reported device is read by its fields, and only fixes confirm its dwell", async () => {
    const van = '{"device": 7, "fields": {"lon": "at[0]", "lat": "at[1]"}}';
    const report = '- device {"device": "7"} reports {"at": [11.5005, 48.1005]}';
    const body = `${report} ${WHEN} expect not-applicable
      then - time passes "PT20S" expect unchanged then ${report} expect permit`;
    expect(await run(folder(inside(van, '{"dwellMs": 10000, "confirmDwell": true}')), body)).toEqual(PASSED);
  });

  test("what a followed topic said before the subscription counts for a dwell", async () => {
    const variables = {
      mqttPipConfig: { brokerAddress: "a.test", username: "pdp" },
      LOCATION_CONFIG: { follow: [{ mqtt: "+" }] },
    };
    const files = folder(
      `<time.nowIsAfter("2026-01-05T12:00:20Z")>; ${inside('{"mqtt": "van"}', '{"dwellMs": 10000}')}`,
      variables,
    );
    const body = `- device {"mqtt": "van"} reports ${IN} ${WHEN} expect not-applicable then - time passes "PT21S" expect permit`;
    expect(await run(files, body)).toEqual(PASSED);
  });

  test("a computed topic holds no wildcard", async () => {
    const body = `- device {"mqtt": "vans/7"} reports ${IN} when "+" attempts "open" on "gate" expect indeterminate`;
    expect(await run(folder(inside('{"mqtt": "vans/" + subject}')), body)).toEqual(PASSED);
    expect(await run(folder('("vans/" + subject).<mqtt.messages>.lon > 0'), body)).toEqual(PASSED);
    expect(await run(folder('"vans/+".<mqtt.messages>.lon > 0'), body.replace("indeterminate", "permit"))).toEqual(
      PASSED,
    );
  });
});

describe("a topic on which nothing is published", () => {
  const quiet = (settings, expected) =>
    statusOf(
      folder('"alarm".<mqtt.messages>.state != "on"', { mqttPipConfig: { brokerAddress: "a.test", ...settings } }),
      `${WHEN} expect ${expected} then - time passes "PT1M" expect unchanged
        then - device {"mqtt": "alarm"} reports {"state": "on"} expect not-applicable`,
    );

  test.each([
    [{}, "permit", "indeterminate"],
    [{ defaultResponse: "error" }, "indeterminate", "permit"],
    [{ defaultResponseTimeout: 0 }, "indeterminate", "permit"],
  ])("with %j gives %s, as from a broker, and never %s", async (settings, right, wrong) => {
    expect([await quiet(settings, right), await quiet(settings, wrong)]).toEqual(["passed", "failed"]);
  });

  test("has no default response after an outage", async () => {
    const body = `${WHEN} expect permit then - source of {"mqtt": "alarm"} goes down expect indeterminate
      then - source of {"mqtt": "alarm"} comes up - time passes "PT1M" expect unchanged`;
    expect(await outcomeOf(folder('"alarm".<mqtt.messages> != "on"'), body)).toEqual(PASSED);
  });
});

test.each([
  ['{"mqtt": "van"}', { mqttPipConfig: { maxPayloadSize: 100 } }],
  ['{"http": {"baseUrl": "https://c.test", "maxResponseBytes": 100}}', {}],
])("a payload over the limit of %s is an error", async (device, variables) => {
  const body = `given - device ${device} reports ${IN} ${WHEN} expect permit
    then - device ${device} reports ${IN.replace("{", `{"note": "${"x".repeat(100)}", `)} expect indeterminate`;
  expect(await outcomeOf(folder(inside(device), variables), body)).toEqual(PASSED);
});

test("the default broker is one, whether it is named or not, and goes down alone", async () => {
  const body = `given - device {"mqtt": "van", "broker": "a"} reports ${IN} ${WHEN} expect permit
    then - source of {"mqtt": "van", "broker": "b"} goes down expect unchanged
    then - source of {"mqtt": "bike", "broker": "a"} goes down expect indeterminate`;
  expect(await outcomeOf(folder(inside('{"mqtt": "van"}'), BROKERS), body)).toEqual(PASSED);
});

test("a source of the user's finds its devices with the scenario's secrets", async () => {
  const van = '{"radio": "van", "band": "closed"}';
  const body = `given - secrets {"radio": {"account": "north"}} - device ${van} reports ${IN}
    ${WHEN} with secrets {"token": "ada's"} expect permit`;
  expect(await outcomeOf(folder(inside(van)), body, { libraries })).toEqual(PASSED);
});

test("status, zones and check follow the script's devices and clock", async () => {
  const zones = {
    type: "FeatureCollection",
    features: [{ type: "Feature", id: "yard", properties: {}, geometry: JSON.parse(YARD) }],
  };
  const files = {
    ...folder("true", { zones }),
    "p.sapl": `policy "p" permit obligation [
      {"device": "van"}.<location.status(fences.yard, {"dwellMs": 5000})>.state,
      {"device": "van"}.<location.zones(zones)>[*].id,
      location.check(subject, fences.yard, {"maxAgeMs": 10000})]`,
  };
  const body = `given - device {"device": "van"} reports ${OUT}
    when {"lon": 11.5005, "lat": 48.1005, "time": "2026-01-05T12:00:00Z"} attempts "open" on "gate"
    expect permit with obligations ["outside", [], true]
    then - device {"device": "van"} reports ${IN} expect permit with obligations ["dwelling", ["yard"], true]
    then - time passes "PT5S" expect permit with obligations ["inside", ["yard"], true]
    then - time passes "PT6S" expect indeterminate`;
  expect(await outcomeOf(files, body)).toEqual(PASSED);
  expect(await outcomeOf(files, `${body} verify - function location.check(1, 2) is never called`)).toEqual(PASSED);
});

test("a reported device has no source to lose", async () => {
  const body = `${WHEN} expect indeterminate then - source of {"device": "van"} goes down expect unchanged`;
  const outcome = await outcomeOf(folder(inside('{"device": "van"}')), body);
  expect(outcome).toMatchObject({ status: "error", failure: { message: expect.stringContaining("no source") } });
});

test.each(['{"device":"van"}', '{"mqtt":"van"}'])("a failure names the rejected payloads of %s", async (device) => {
  const body = (expected) => `given - device ${device} reports ${IN} ${WHEN} expect permit
    then - device ${device} reports {"lon": 11.51, "latt": 48.1} expect ${expected}`;
  expect(await outcomeOf(folder(inside(device)), body("unchanged"))).toEqual(PASSED);
  const { failure } = await outcomeOf(folder(inside(device)), body("not-applicable"));
  expect(failure.because).toContain(`payloads of ${device} were rejected: 1 as NOT_A_FIX`);
});
