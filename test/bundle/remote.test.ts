import { once } from "node:events";
import { createServer } from "node:http";
import { VirtualClock } from "@geosapl/pdp";
import { expect, onTestFinished, test } from "vitest";
import { ANYONE, openPdp, verdictsOf } from "../support/pdp.ts";
import { bundleThat, KEYS, newKeys } from "./support.ts";

/** Speaks the wire protocol. With `holds`, it keeps a request for the current version until the next is published. */
async function bundleServer({ holds = false } = {}) {
  const state = { bytes: bundleThat("permit"), version: 1, headers: {}, requests: [], held: [], answer: undefined };
  const respond = (request, response) => {
    const etag = `"v${state.version}"`;
    if (state.answer) state.answer(response);
    else if (request.headers["if-none-match"] !== etag)
      response.writeHead(200, { etag, ...state.headers }).end(state.bytes);
    else if (holds) state.held.push([request, response]);
    else response.writeHead(304).end();
  };
  const server = createServer((request, response) => {
    state.requests.push(request.headers);
    respond(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}/bundles/production`,
    publish(bytes) {
      Object.assign(state, { bytes, version: state.version + 1 });
      for (const exchange of state.held.splice(0)) respond(...exchange);
    },
  });
}

const open = ({ url }, options = {}, clock?) =>
  openPdp({
    bundle: { url, publicKey: KEYS.publicKey, pollIntervalMs: 5, firstBackoffMs: 5, maxBackoffMs: 5, ...options },
    clock,
  });

/** A clock that stands still, and lists what waits for it. */
function stillClock() {
  const clock = new VirtualClock(0);
  const waits = [];
  return { waits, now: () => clock.now(), schedule: (ms, run) => (waits.push({ ms, run }), () => undefined) };
}

test("polls with the ETag and the header, and follows a new bundle", async () => {
  const server = await bundleServer();
  const verdicts = await verdictsOf((await open(server, { headers: { "X-Api-Key": "k1" } })).decide(ANYONE));
  await expect.poll(() => server.requests.length).toBeGreaterThan(2);
  expect(server.requests[0]).not.toHaveProperty("if-none-match");
  expect(server.requests[1]).toMatchObject({
    "if-none-match": '"v1"',
    "x-api-key": "k1",
    accept: "application/octet-stream",
  });
  server.publish(bundleThat("deny"));
  await expect.poll(() => verdicts).toEqual(["PERMIT", "DENY"]);
});

test("a long poll hears of a bundle without waiting for the interval, and does not hold up reload or close", async () => {
  const server = await bundleServer({ holds: true });
  const pdp = await open(server, { mode: "long-poll", pollIntervalMs: 3_600_000 });
  for (const effect of ["deny", "suspend"]) {
    await expect.poll(() => server.held.length).toBe(1);
    server.publish(bundleThat(effect));
    await expect.poll(() => pdp.status().configurationId).toBe(effect);
  }
  await expect.poll(() => server.held.length).toBe(1);
  await pdp.reload();
  const closed = once(server.held[0][1], "close");
  await pdp.close();
  await closed;
  expect(pdp.logged).toEqual([]);
});

test("waits the interval where a server does not hold a long poll, and backs off while it fails", async () => {
  const [server, clock] = [await bundleServer(), stillClock()];
  await open(server, { mode: "long-poll", pollIntervalMs: 7000, firstBackoffMs: 100, maxBackoffMs: 400 }, clock);
  const nextWait = async () => {
    clock.waits.pop().run();
    await expect.poll(() => clock.waits.length).toBe(1);
    return clock.waits[0].ms;
  };
  expect(await nextWait()).toBe(7000);
  server.answer = (response) => response.writeHead(503).end();
  for (const most of [100, 200, 400, 400]) expect(await nextWait()).toSatisfy((ms) => ms >= most / 2 && ms <= most);
});

test.each([
  ["a 404", (response) => response.writeHead(404).end(), "answered 404"],
  ["a web page", (response) => response.end("<html>sign in</html>"), "cannot unpack"],
  ["a forgery", (response) => response.end(bundleThat("deny", newKeys())), "signature does not match"],
  [
    "a broken connection",
    (response) => response.writeHead(200, { "content-length": 9 }).write("PK", () => response.destroy()),
    "cannot fetch",
  ],
  [
    "too much",
    (response) => response.writeHead(200, { "content-length": 2 ** 28 + 1 }).write("PK"),
    "larger than 256 MiB",
  ],
  ["a circle of redirects", (response) => response.writeHead(302, { location: "/again" }).end(), "more than 5 times"],
])("keeps the last good bundle through %s, says so, and recovers", async (_, answer, message) => {
  const server = await bundleServer();
  const pdp = await open({ url: `${server.url}?token=hunter2` });
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  server.answer = answer;
  await expect.poll(() => pdp.status().errors[0]?.message).toContain(message);
  expect(pdp.status().state).toBe("stale");
  server.answer = undefined;
  await expect.poll(() => pdp.status().state).toBe("current");
  expect(verdicts).toEqual(["PERMIT"]);
  expect(pdp.logged.join()).toContain(message);
  expect(pdp.logged.join()).not.toContain("hunter2");
});

test("a refused bundle is logged once, and stays refused through a 304", async () => {
  const server = await bundleServer();
  const pdp = await open(server);
  server.publish(bundleThat("deny", newKeys()));
  await expect
    .poll(() => server.requests.filter((headers) => headers["if-none-match"] === '"v2"').length)
    .toBeGreaterThan(3);
  expect([pdp.status().state, pdp.logged.length]).toEqual(["stale", 1]);
});

test("sees a second version that has the ETag of one from the same second", async () => {
  const server = await bundleServer();
  const date = new Date(0).toUTCString();
  server.headers = { date, "last-modified": date };
  const pdp = await open(server);
  server.bytes = bundleThat("deny");
  await expect.poll(() => pdp.status().configurationId).toBe("deny");
});

test("follows a redirect, but takes no header to another origin", async () => {
  const [first, second] = [await bundleServer(), await bundleServer()];
  first.answer = (response) => response.writeHead(307, { location: second.url }).end();
  await open(first, { headers: { "X-Api-Key": "k1" } });
  expect([first.requests[0]["x-api-key"], second.requests[0]["x-api-key"]]).toEqual(["k1", undefined]);
  await expect(open(first, { followRedirects: false })).rejects.toThrow("answered 307");
});

test.each([
  [{ url: "ftp://127.0.0.1/b" }, "http or https"],
  [{ url: "http://ada:hunter2@127.0.0.1/b" }, "must not hold credentials"],
  [{ url: "http://bundles.invalid/b", headers: { a: "b" } }, "sent unencrypted"],
  [{ url: "http://127.0.0.1/b", headers: { a: "b\r\nc: d" } }, "one line of ASCII"],
])("refuses the settings at index %# before any request", async (options, message) => {
  await expect(open(options, options)).rejects.toThrow(message);
});
