import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { createHandler, startServer } from "@geosapl/server";
import { generateApiKey } from "@geosapl/server/internal";
import { Ajv2020 } from "ajv/dist/2020.js";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { ROUTES } from "../../packages/server/src/routes.ts";
import { folderWith, openPdp } from "../support/pdp.ts";
import { ECHO, QUIET, serve, watch } from "./support.ts";

const BIG = '{"subject":1,"action":"echo","resource":9007199254740993}';

test("integers past 2^53 stay exact", async () => {
  const { post } = await serve();
  expect(await (await post("decide-once", BIG)).text()).toBe('{"decision":"PERMIT","resource":9007199254740993}');
});

test("a one-shot decision waits for its attribute, up to a limit", async () => {
  const { post, sensor, pdp } = await serve();
  const answer = post("decide-once", watch("a"));
  await expect.poll(() => pdp.status().streams).toBe(1);
  sensor.set("a", true);
  expect(await (await answer).json()).toEqual({ decision: "PERMIT" });
  const hasty = await serve({ limits: { decisionTimeoutMs: 5 } });
  const late = await hasty.post("multi-decide-all-once", { a: watch("a") });
  expect(await late.json()).toEqual({ a: { decision: "INDETERMINATE" } });
});

test("AuthZEN grants only a PERMIT that asks nothing", async () => {
  const { post } = await serve();
  const entity = { type: "t", id: "1" };
  const ask = (name, context?) =>
    post(
      "/access/v1/evaluation",
      { subject: entity, action: { name }, resource: entity, context },
      { "X-Request-ID": "r1" },
    );
  const granted = await ask("open", { shift: "day" });
  expect(granted.headers.get("x-request-id")).toBe("r1");
  expect(await granted.json()).toEqual({ decision: true, context: { sapl: { decision: "PERMIT" } } });
  expect(await (await ask("open")).json()).toMatchObject({ decision: false, context: { reason_user: {} } });
  expect(await (await ask("sign")).json()).toMatchObject({
    decision: false,
    context: { sapl: { obligations: ["log"] } },
  });
});

const entry = JSON.stringify(ECHO);
test.each([
  ["decide", "{", 400, "not valid JSON"],
  ["decide", "null", 400, "must be a JSON object"],
  ["decide", Buffer.from([0x22, 0xe9, 0x22]), 400, "UTF-8"],
  ["decide-once", { subject: 1, action: 2 }, 400, "has no resource"],
  ["decide-once", { ...ECHO, secrets: "x" }, 400, "secrets"],
  ["decide-once", " ".repeat(1001), 413, "limits.maxBodyBytes"],
  ["decide-once", { ...ECHO, resource: [[[[]]]] }, 400, "limits.maxDepth"],
  ["multi-decide", { a: ECHO, b: ECHO, c: ECHO }, 400, "limits.maxSubscriptions"],
  ["multi-decide", `{"a":${entry},"a":${entry}}`, 400, "same id"],
  ["multi-decide-all", { a: 1 }, 400, '"a" must be an object'],
  ["decide", { ...ECHO, resource: "x".repeat(600) }, 503, "limits.maxHeldBytes"],
  ["/access/v1/evaluation", { subject: { type: "t" } }, 400, "subject.id"],
  ["/actuator/health", {}, 405, "use GET"],
  ["nothing", {}, 404, "no such endpoint"],
])("refusal %#: %s", async (path, body, status, reason) => {
  const { post, metrics } = await serve({
    limits: { maxBodyBytes: 1000, maxDepth: 4, maxSubscriptions: 2, maxHeldBytes: 500 },
  });
  const response = await post(path, body);
  expect([response.status, (await response.json()).error]).toEqual([status, expect.stringContaining(reason)]);
  expect(await metrics()).toContain(`geosapl_refusals_total{status="${status}"} 1`);
});

const START = "POST /api/pdp/decide-once HTTP/1.1\r\nHost: x\r\n";
test.each([
  ["slow headers", START, 408],
  ["a slow body", `${START}Content-Length: 9\r\n\r\n{`, 408],
  ["long headers", `${START}X: ${"x".repeat(20_000)}\r\n\r\n`, 431],
  ["a large chunked body", `${START}Transfer-Encoding: chunked\r\n\r\nff\r\n${" ".repeat(255)}\r\n`, 413],
  ["a compressed body", `${START}Content-Encoding: gzip\r\nContent-Length: 0\r\n\r\n`, 415],
])("refuses %s", async (_name, text, status) => {
  const { url } = await serve({ limits: { requestTimeoutMs: status === 408 ? 50 : 60_000, maxBodyBytes: 100 } });
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(text);
  expect(String(await once(socket, "data"))).toMatch(new RegExp(`^HTTP/1.1 ${status} .*\\{"error":`, "s"));
  socket.destroy();
});

test("the OpenAPI description matches the routes, their answers and their need for credentials", async () => {
  const api = JSON.parse(readFileSync(new URL("../../docs/openapi.json", import.meta.url), "utf8"));
  expect(Object.keys(api.paths)).toEqual([...ROUTES.keys()]);
  const ajv = new Ajv2020({ strict: false });
  const { key, user } = generateApiKey();
  const { url } = await serve({ allowNoAuth: false, auth: { users: [user] } });
  for (const [path, { method }] of ROUTES) {
    const { requestBody, responses, security = api.security } = api.paths[path][method.toLowerCase()];
    const name = requestBody?.content["application/json"].schema.$ref.split("/").at(-1);
    const body = name && JSON.stringify(api.components.schemas[name].examples[0]);
    const isOpen = security.length === 0 || security.some((way) => Object.keys(way).length === 0);
    expect((await fetch(url + path, { method, body })).status, path).toBe(isOpen ? 200 : 401);

    const response = await fetch(url + path, { method, body, headers: { Authorization: `Bearer ${key}` } });
    const type = response.headers.get("content-type").split(";")[0];
    const { schema, "x-event": event } = responses[response.status].content[type];
    let text = "";
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      if ((text += chunk).endsWith("\n\n")) break;
    }
    const value = type === "text/plain" ? text : JSON.parse(text.replace(/^data:/, ""));
    expect(ajv.validate({ ...(event ?? schema), components: api.components }, value), path).toBe(true);
  }
});

test("health shows a failed reload and a lost source to a known caller only", async () => {
  const { key, user } = generateApiKey();
  const directory = folderWith({ "a.sapl": 'policy "a" permit' });
  const pdp = await openPdp({ directory, watch: false });
  const { url } = await serve({ pdp, allowNoAuth: false, auth: { users: [user] } });
  const health = async (base, headers = {}) => (await fetch(`${base}/actuator/health`, { headers })).json();
  writeFileSync(`${directory}/a.sapl`, "policy");
  await expect(pdp.reload()).rejects.toThrow();
  expect(await health(url)).toEqual({ status: "UP", groups: ["liveness", "readiness"] });
  const { components } = await health(url, { Authorization: `Bearer ${key}` });
  expect(components.pdp.details.pdps.default).toMatchObject({
    state: "STALE",
    lastError: expect.stringContaining("a.sapl"),
  });
  await pdp.close();
  expect((await fetch(`${url}/actuator/health/readiness`)).status).toBe(503);

  const other = await serve();
  await other.stream("decide", watch("a"));
  other.sensor.fail("a", "lost");
  await expect.poll(async () => (await health(other.url)).components.sources.status).toBe("DEGRADED");
});

test("the decision log holds only the fields that are named, and nothing is granted unlogged", async () => {
  const entries = [];
  const write = (entry) => (entries.length < 1 ? entries.push(entry) : JSON.parse("full"));
  const { post } = await serve({ decisionLog: { write, fields: ["resource.id"] } });
  const subscription = { ...ECHO, resource: { id: 7, at: "POINT(8 47)" }, secrets: { token: "hush" } };
  await post("decide-once", subscription);
  expect(entries).toEqual([
    {
      client: "anonymous",
      endpoint: "/api/pdp/decide-once",
      request: 1,
      decision: "PERMIT",
      fields: { "resource.id": 7 },
    },
  ]);
  expect(await (await post("decide-once", subscription)).json()).toEqual({ decision: "INDETERMINATE" });
});

test("wrong options are named", async () => {
  const { pdp } = await serve();
  await expect(startServer({ pdp, port: 0 })).rejects.toThrow("no authentication");
  expect(() => createHandler({ pdp, limits: { maxStream: 1 } })).toThrow("limits.maxStream is not a setting");
  expect(() => createHandler({ pdp, decisionLog: { write() {}, fields: ["secrets"] } })).toThrow("decisionLog.fields");
});

test("it mounts under Express, before or after a body parser", async () => {
  const handler = createHandler({ pdp: (await serve()).pdp, allowNoAuth: true, logger: QUIET });
  const app = express().use("/before", handler).use(express.json()).use("/after", handler);
  const server = app.use((_request, response) => response.end("mine")).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const ask = async (path, body) => {
    const init = { method: "POST", body, headers: { "Content-Type": "application/json" } };
    return (await fetch(`http://127.0.0.1:${server.address().port}${path}`, init)).text();
  };
  expect(await ask("/before/api/pdp/decide-once", BIG)).toContain("9007199254740993");
  expect(await ask("/after/api/pdp/decide-once", entry)).toContain("PERMIT");
  expect(await ask("/after/api/pdp/decide-once", BIG)).toContain("rounded");
  expect(await ask("/after/other", entry)).toBe("mine");
  await handler.close();
  expect(await ask("/after/api/pdp/decide-once", entry)).toContain("shutting down");
});
