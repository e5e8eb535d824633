import { expect, test } from "vitest";
import { moveMqttPasswords, movedPassword } from "./passwords.ts";

test("takes every password out of both variables, and leaves its arguments unchanged", () => {
  const variables = {
    mqttPipConfig: { password: "pw-top", brokerConfig: [{ name: "a" }, { username: "u", password: "pw-second" }] },
    mqtt: { brokerConfig: { password: "pw-single" } },
    other: { password: "not ours" },
  };
  const before = structuredClone(variables);
  const moved = moveMqttPasswords(variables, { mqtt: { username: "flat" } });

  expect(moved.variables).toEqual({
    mqttPipConfig: { brokerConfig: [{ name: "a" }, { username: "u" }] },
    mqtt: { brokerConfig: {} },
    other: { password: "not ours" },
  });
  expect(moved.secrets.mqtt).toEqual({ username: "flat" });
  expect(movedPassword(moved.secrets, ["mqttPipConfig"])).toBe("pw-top");
  expect(movedPassword(moved.secrets, ["mqttPipConfig", "brokerConfig", 0])).toBeUndefined();
  expect(movedPassword(moved.secrets, ["mqttPipConfig", "brokerConfig", 1])).toBe("pw-second");
  expect(movedPassword(moved.secrets, ["mqtt", "brokerConfig"])).toBe("pw-single");
  expect(variables).toEqual(before);
});

test("passes on settings without a password, malformed ones too", () => {
  const variables = { mqtt: "text", mqttPipConfig: { brokerConfig: [null, 7] } };
  expect(moveMqttPasswords(variables, {})).toEqual({ variables, secrets: {} });
});
