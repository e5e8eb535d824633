import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { createServer as createTcpServer } from "node:net";
import { join } from "node:path";
import { VirtualClock } from "@geosapl/engine";
import { describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { ANYONE, folderWith, openPdp, verdictsOf } from "../support/pdp.ts";
import { call, listen, SSE } from "./http-support.ts";

const TOKEN = "correct-horse";
const GOOD = '{"blocked": false}';
const secrets = { http: { headers: { Authorization: TOKEN }, hr: { headers: { "X-Key": "battery-staple" } } } };
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A server that gives `state.payload` by polling, as events and over a WebSocket, and can be made to misbehave. */
async function serve({ tls, answer } = {}) {
  const state = { payload: GOOD, status: 200, hangs: false };
  const seen = [];
  const streams = new Set();
  const follow = (stream, send) => {
    const timer = setInterval(() => state.hangs || send(state.payload), 20);
    streams.add(stream.on("close", () => clearInterval(timer)));
  };
  const handle = async (request, response) => {
    const { method, url, headers } = request;
    seen.push({ method, url, headers, body: (await request.toArray()).join("") });
    if (answer?.(request, response) || state.hangs) return;
    if (state.status !== 200 || headers.accept !== SSE["content-type"]) {
      response.writeHead(state.status).end(state.payload);
    } else {
      follow(response.writeHead(200, SSE), (data) => response.write(`data: ${data}\n\n`));
    }
  };
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  const verifyClient = (_, accept) => accept(state.status === 200, state.status);
  new WebSocketServer({ server, verifyClient, autoPong: false }).on("connection", (socket, { url, headers }) => {
    socket.on("message", (body) => seen.push({ url, headers, body: String(body) }));
    socket.on("ping", () => state.hangs || seen.push(socket.pong() ?? "ping"));
    follow(socket, (data) => data !== undefined && socket.send(data));
  });
  const control = await listen(server);
  const refuse = () => {
    state.status = 401;
    for (const stream of streams) stream["terminate" in stream ? "terminate" : "end"]();
  };
  return { ...control, state, seen, refuse, url: `${tls ? "https" : "http"}://127.0.0.1:${control.port}` };
}

async function pdpFor(condition, variables = {}, options = {}) {
  const pdp = await openPdp({
    documents: [`policy "p" permit ${condition};`],
    config: { variables, secrets },
    ...options,
  });
  const verdict = async (more = {}) => (await pdp.decideOnce({ ...ANYONE, ...more })).decision;
  const reason = async (more = {}) => (await pdp.explain({ ...ANYONE, ...more })).reason;
  return { pdp, verdict, reason };
}

function certificate() {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(folderWith({}), name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=web";
  const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert];
  execFileSync("openssl", [...request.split(" "), ...rest], { stdio: "pipe" });
  return { file: cert, tls: { key: readFileSync(key), cert: readFileSync(cert) } };
}

describe.each([
  ["polling", "get", { pollingIntervalMs: 20 }],
  ["server-sent events", "get", { accept: "text/event-stream" }],
  ["a WebSocket", "websocket", {}],
])("a PERMIT that rests on %s", (_, verb, more) => {
  const limits = { timeoutMs: 600, silenceTimeoutMs: 600, maxResponseBytes: 100, urlParameters: { key: "in-query" } };
  const condition = (baseUrl) => `${call(verb, { baseUrl, ...limits, ...more })}.blocked != true`;

  test.each([
    ["is killed", (server) => server.kill(), /connection was refused/],
    ["hangs", ({ state }) => (state.hangs = true), /600 ms/],
    ["refuses", (server) => server.refuse(), /HTTP 401/],
    ["sends garbage", ({ state }) => (state.payload = `<${TOKEN}`), /not valid JSON/],
    ["sends too much", ({ state }) => (state.payload = `"${"x".repeat(200)}"`), /limit of 100 bytes/],
  ])("ends when the server %s, with the cause named, and comes back unaided", async (_, harm, cause) => {
    const server = await serve();
    const { pdp, reason } = await pdpFor(condition(server.url));
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await expect.poll(() => verdicts.at(-1)).toBe("PERMIT");
    harm(server);
    await expect.poll(reason).toMatch(cause);
    expect(verdicts.at(-1)).toBe("INDETERMINATE");
    expect(JSON.stringify([await pdp.explain(ANYONE), pdp.logged])).not.toContain(TOKEN);
    expect((await reason()).split(server.url).at(-1)).not.toContain("in-query");
    Object.assign(server.state, { payload: GOOD, status: 200, hangs: false });
    await server.restart();
    await expect.poll(() => verdicts.at(-1)).toBe("PERMIT");
  });

  test.skipIf(spawnSync("openssl", ["version"]).error)("needs a trusted certificate", async () => {
    const { file, tls } = certificate();
    const { url } = await serve({ tls });
    expect(await (await pdpFor(condition(url))).reason()).toMatch(/self.signed/);
    await expect
      .poll((await pdpFor(condition(url), { httpPipConfig: { tlsTrustStore: file } })).verdict)
      .toBe("PERMIT");
  });

  test.each(["open", "shaking hands"])("leaves no socket or timer when closed while %s", async (stage) => {
    const server = stage === "open" ? await serve() : await listen(createTcpServer((socket) => socket.resume()));
    const clock = new VirtualClock();
    const { pdp } = await pdpFor(condition(server.url ?? `https://127.0.0.1:${server.port}`), {}, { clock });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await expect.poll(() => (stage === "open" ? verdicts.length : server.sockets.size)).toBe(1);
    await pdp.close();
    await expect.poll(() => [server.sockets.size, clock.pending]).toEqual([0, 0]);
  });
});

describe("a request", () => {
  test.each(["get", "post", "put", "patch", "delete"])("is sent with %s in both forms, as one poll", async (verb) => {
    const { url, seen } = await serve();
    const settings = { body: { on: true }, pollingIntervalMs: 60_000 };
    const both = `${call(verb, { baseUrl: url, ...settings })} == "${url}".${call(verb, settings)}`;
    expect(await (await pdpFor(both)).verdict()).toBe("PERMIT");
    const body = verb.startsWith("p") ? '{"on":true}' : "";
    expect(seen).toMatchObject([{ method: verb.toUpperCase(), body, headers: { authorization: TOKEN } }]);
  });

  test("encodes segments, query and headers, and gives text for another type", async () => {
    const { url, seen } = await serve();
    const settings = { path: ["a/b?", 7], urlParameters: { q: "x&y=ü", n: [1, 2] }, headers: { Note: "ü\r\nA: b" } };
    const attribute = call("get", { baseUrl: `${url}/api/?v=1`, accept: "text/plain", ...settings });
    expect(await (await pdpFor(`${attribute} == ${JSON.stringify(GOOD)}`)).verdict()).toBe("PERMIT");
    expect(seen[0]).toMatchObject({
      url: "/api/a%2Fb%3F/7?v=1&q=x%26y%3D%C3%BC&n=1&n=2",
      headers: { note: "%C3%BC%0D%0AA: b" },
    });
  });

  test("with a missing segment of its path is not sent", async () => {
    const { url, seen } = await serve();
    const { reason } = await pdpFor(`"${url}".<http.get({"path": ["staff", resource.id]})> != 1`);
    expect([await reason({ resource: {} }), seen]).toEqual([
      expect.stringContaining("segment of path is undefined"),
      [],
    ]);
  });

  test("with bad settings is not sent", async () => {
    const { url, seen } = await serve();
    const { reason } = await pdpFor(`"${url}".<http.get(resource)> != 1`);
    for (const path of ["../a", "a/%2E%2e/b", "a/..;/b", "a?b", "a#b", ".\t./a", ["a", ".."], ["../a"], [""], [{}]]) {
      expect(await reason({ resource: { path } })).toMatch(/path must/);
    }
    expect(await reason({ resource: { pollIntervalMs: 5 } })).toMatch(/did you mean pollingIntervalMs/);
    expect(await reason({ resource: { repetitions: 0 } })).toMatch(/at least 1/);
    expect(await reason({ resource: { headers: { Host: "a" } } })).toMatch(/must not set Host/);
    expect(seen).toEqual([]);
  });

  test.each([
    [200, "INDETERMINATE"],
    [204, "PERMIT"],
  ])("that gets an empty %i is %s for undefined", async (status, expected) => {
    const { url, state } = await serve();
    Object.assign(state, { status, payload: "" });
    expect(await (await pdpFor(`"${url}".<http.get> == undefined`)).verdict()).toBe(expected);
  });

  test("never overlaps the one before, and rests after its repetitions", async () => {
    const held = [];
    const { url } = await serve({ answer: (_, response) => held.push(response) });
    const clock = new VirtualClock();
    const { pdp } = await pdpFor(`"${url}".${call("get", { repetitions: 2 })} == 1`, {}, { clock });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    const countAfter = async (ms) => (clock.advance(ms), await pause(50), held.length);
    const answer = async (index, body, verdict) => {
      await expect.poll(() => held.length).toBe(index + 1);
      held[index].end(body);
      await expect.poll(() => verdicts.at(-1)).toBe(verdict);
    };
    await expect.poll(() => held.length).toBe(1);
    expect(await countAfter(2500)).toBe(1);
    await answer(0, "1", "PERMIT");
    clock.advance(1000);
    await answer(1, "2", "DENY");
    expect(await countAfter(29_999)).toBe(2);
    clock.advance(1);
    await answer(2, "1", "PERMIT");
  });

  test("to a WebSocket sends its body, and pings keep a quiet one up", async () => {
    const { url, seen, state } = await serve();
    const attribute = call("websocket", { body: "hello", urlParameters: { a: 1 }, silenceTimeoutMs: 800 });
    const { pdp } = await pdpFor(`"${url}".${attribute}.blocked == false`);
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await expect.poll(() => verdicts).toEqual(["PERMIT"]);
    state.payload = undefined;
    await expect.poll(() => seen.filter((entry) => entry === "ping").length).toBeGreaterThan(2);
    expect(seen[0]).toMatchObject({ url: "/?a=1", body: "hello", headers: { authorization: TOKEN } });
    expect(verdicts).toEqual(["PERMIT"]);
  });
});

describe("secrets", () => {
  test("go to a fixed address with a computed path, the PDP's over the policy's over the subscription's", async () => {
    const { url, seen } = await serve();
    const settings = `{"baseUrl": hr, "path": [subject], "secretsKey": "hr", "headers": {"x-key": "p", "b": "p"}}`;
    const { verdict } = await pdpFor(`<http.get(${settings})> != 1`, { hr: url });
    await verdict({ secrets: { http: { hr: { headers: { B: "s", C: "s" } } } } });
    expect(seen[0].headers).toMatchObject({ "x-key": "battery-staple", b: "p", c: "s" });
    expect(seen[0].headers.authorization).toBeUndefined();
  });

  test.each(["resource.<http.get>", '<http.get({"baseUrl": resource})>'])("reach %s only if listed", async (form) => {
    const [listed, other] = [await serve(), await serve()];
    const { verdict } = await pdpFor(`${form} != 1`, { httpPipConfig: { secretOrigins: [listed.url] } });
    for (const { url } of [listed, other]) await verdict({ resource: url });
    expect([listed, other].map(({ seen }) => seen[0].headers.authorization)).toEqual([TOKEN, undefined]);
  });

  test.each([
    'resource.<http.get({"secretsKey": "hr"})>',
    'resource.<http.get({"headers": {"Authorization": "written"}})>',
    'fixed.<http.get({"secretsKey": subject})>',
  ])("that %s asks for are refused", async (form) => {
    const { url, seen } = await serve();
    const { reason } = await pdpFor(`${form} != 1`, { fixed: url, httpPipConfig: { secretOrigins: { other: [url] } } });
    expect([await reason({ subject: "hr", resource: url }), seen]).toEqual([
      expect.stringMatching(/secretOrigins/),
      [],
    ]);
  });

  test("follow a redirect only within the origin", async () => {
    const other = await serve();
    const moves = { "/near": "/", "/far": other.url, "/loop": "/loop" };
    const answer = ({ url }, response) => moves[url] && response.writeHead(307, { location: moves[url] }).end();
    const { verdict, reason } = await pdpFor(`"${(await serve({ answer })).url}".<http.get({"path": resource})> != 1`);
    expect(await verdict({ resource: "near" })).toBe("PERMIT");
    expect(await reason({ resource: "far" })).toMatch(/another origin/);
    expect(await reason({ resource: "loop" })).toMatch(/5 redirects/);
    expect(other.seen).toEqual([]);
  });

  test.each([
    [{ secretOrigins: ["https://example.com/path"] }, /expected an origin/],
    [{ secretOrigin: [] }, /did you mean secretOrigins/],
    [{ tlsTrustStore: 1 }, /PEM/],
  ])("have their settings checked at load (%j)", async (httpPipConfig, message) => {
    await expect(pdpFor("resource.<http.get>", { httpPipConfig })).rejects.toThrow(message);
  });
});
