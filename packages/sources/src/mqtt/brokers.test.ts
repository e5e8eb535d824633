import { describe, expect, test } from "vitest";
import { resolveBrokers } from "./brokers.ts";
import { checkSettings } from "./check-settings.ts";
import { moveMqttPasswords } from "./passwords.ts";
import { readConfiguration } from "./settings.ts";

// Nothing here connects.
function resolve(mqtt, givenSecrets, argument?, constant?) {
  const { variables, secrets } = moveMqttPasswords({ mqtt }, givenSecrets);
  return resolveBrokers(readConfiguration(variables), secrets, argument, constant)[0].link;
}

const brokerConfig = [
  { name: "default", brokerAddress: "main.test", tls: true },
  { name: "lab", brokerAddress: "lab.test" },
  { name: "old", brokerAddress: "old.test", username: "old", password: "old-pw" },
];
const secrets = { mqtt: { username: "flat", password: "flat-pw", default: { username: "main", password: "main-pw" } } };

describe("credentials", () => {
  const password = (argument, constant) => resolve({ brokerConfig }, secrets, argument, constant).credentials.password;
  const elsewhere = { brokerAddress: "elsewhere.test" };

  test("of a configured broker are its named secret, its own password, or else the flat secret", () => {
    expect([undefined, "old", "lab"].map((name) => password(name, undefined))).toEqual([
      "main-pw",
      "old-pw",
      "flat-pw",
    ]);
  });

  test("go to an address that a policy writes as a constant", () => {
    const named = { ...elsewhere, name: "default" };
    expect(password(elsewhere, elsewhere)).toBe("flat-pw");
    expect(password([named], [named])).toBe("main-pw");
    expect(password(named, elsewhere)).toBe("flat-pw");
  });

  test.each([
    ["address", elsewhere, undefined],
    ["address beside a constant name", { ...elsewhere, name: "default" }, { name: "default" }],
    ["port", { brokerAddress: "lab.test", brokerPort: 99 }, { brokerAddress: "lab.test" }],
    ["downgrade from TLS", { brokerAddress: "main.test", brokerPort: 8883 }, undefined],
    ["member of an array", [elsewhere, { brokerAddress: "a.test" }], [undefined, { brokerAddress: "a.test" }]],
  ])("do not go to a computed %s", (_what, argument, constant) => {
    expect(password(argument, constant)).toBeUndefined();
  });

  test("of a computed address that is configured are that broker's, whatever name it claims", () => {
    const claim = { brokerAddress: "mqtt://OLD.test:1883", name: "default", clientId: "other" };
    expect(resolve({ brokerConfig }, secrets, claim)).toEqual(resolve({ brokerConfig }, secrets, "old"));
  });

  test("written inline are used as they are", () => {
    expect(password({ ...elsewhere, username: "u", password: "own" }, undefined)).toBe("own");
  });

  test("written for one unnamed broker go to no other", () => {
    const settings = { brokerConfig: { brokerAddress: "a.test", username: "u", password: "pw" } };
    expect(resolve(settings, {}).credentials.password).toBe("pw");
    expect(resolve(settings, {}, elsewhere, elsewhere).credentials.password).toBeUndefined();
  });
});

test.each([
  [{ brokerAddress: "::1" }, ["mqtt", "[::1]", 1883, ""]],
  [{ brokerAddress: "a.test", tls: true }, ["mqtts", "a.test", 8883, ""]],
  [{ brokerPort: 7, brokerConfig: { brokerAddress: "a.test" } }, ["mqtt", "a.test", 7, ""]],
  [{ brokerPort: 7, brokerConfig: { brokerAddress: "wss://a.test/mqtt?k=v" } }, ["wss", "a.test", 443, "/mqtt?k=v"]],
  [{ brokerConfig, defaultBrokerConfigName: "lab" }, ["mqtt", "lab.test", 1883, ""]],
])("reads the address of %j", (settings, expected) => {
  expect(Object.values(resolve(settings, {}).endpoint)).toEqual(expected);
});

test.each([
  ["lap", /no MQTT broker is named "lap"; did you mean .?lab/],
  [[], /1 to 16 brokers/],
  [{}, /brokerAddress is missing/],
  [{ brokerAdress: "a.test" }, /did you mean .?brokerAddress/],
  [{ brokerAddress: "a.test", tlsTrustStore: "some.pem" }, /must be constants/],
])("refuses the broker argument %j", (argument, message) => {
  expect(() => resolve({ brokerConfig }, {}, argument)).toThrow(message);
});

describe("checkSettings", () => {
  const check = (mqttPipConfig, given = {}) => {
    const { variables, secrets } = moveMqttPasswords({ mqttPipConfig }, given);
    return checkSettings(variables, secrets).map(
      ({ path, message, hint, severity = "error" }) => `${severity} ${path.join(".")}: ${message} ${hint ?? ""}`,
    );
  };

  test("passes good settings, and none", () => {
    expect(check({ brokerConfig, emitAtRetry: "false", allowInsecureTransport: true }, secrets)).toEqual([]);
    expect(checkSettings({}, {})).toEqual([]);
  });

  test.each([
    ["text", /^error variables.mqttPipConfig: expected an object/],
    [{ brokerPort: "1883" }, /brokerPort: brokerPort must be a whole number from 1 to 65535/],
    [{ brokerConfig: [{ brokerPrt: 1 }] }, /brokerConfig.0.brokerPrt: .*did you mean .?brokerPort/],
    [{ brokerConfig: [null] }, /brokerConfig.0: expected an object, got null/],
    [{ defaultResponse: "deny" }, /must be "undefined" or "error"/],
    [{ brokerConfig: [{ name: "a" }, { name: "a" }] }, /1.name: two brokers are named "a"/],
    [{ brokerConfig: [{ name: "a" }], defaultBrokerConfigName: "b" }, /no MQTT broker is named "b"/],
    [{ brokerAddress: "http://a.test" }, /mqtt, mqtts, ws or wss URL/],
    [{ brokerAddress: "mqtt://u:hush@a.test" }, /must not hold credentials/],
    [{ brokerAddress: "ws://a.test", tls: true }, /tls is true, but/],
    [{ brokerAddress: "a.test:1", brokerPort: 2 }, /different ports/],
    [{ brokerAddress: "a.test", password: "hush" }, /needs a username/],
    [{ brokerAddress: "a.test", username: "u", password: 7 }, /password must be a string/],
    [{ brokerAddress: "a.test", tlsTrustStore: "package.json" }, /has no TLS/],
    [{ brokerAddress: "a.test", tls: true, tlsTrustStore: "package.json" }, /must be a PEM file/],
    [{ brokerAddress: "a.test", username: "u", password: "hush" }, /^warning .* is sent unencrypted/],
  ])("names the fault in %j", (settings, expected) => {
    expect(check(settings)).toEqual([expect.stringMatching(expected)]);
    expect(check(settings).join()).not.toContain("hush");
  });

  test("names a misspelt secret", () => {
    expect(check({}, { mqtt: { lab: { pasword: "hush" } } })).toEqual([
      expect.stringMatching(/secrets.mqtt.lab.pasword: .*did you mean .?password/),
    ]);
  });
});
