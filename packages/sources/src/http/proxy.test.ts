import { expect, test } from "vitest";
import { proxyFor } from "./proxy.ts";

const settings = { proxy: "http://proxy.test:3128", noProxy: [".Corp.test", "0.1", "[::1]"] };

test.each([
  ["https://corp.test", false],
  ["wss://hr.corp.test:8443", false],
  ["http://[::1]", false],
  ["https://othercorp.test", true],
  ["https://corp.test.example", true],
  ["http://127.0.0.1", true],
])("%s goes through the proxy: %s", (url, expected) => {
  expect(proxyFor(new URL(url), settings, undefined) !== undefined).toBe(expected);
});
