import { VirtualClock } from "@geosapl/engine";
import { expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { call, reading, SSE, web } from "./http-support.ts";

const START = Date.UTC(2030, 0, 1);

/** A server that refuses the paths in `bans` with those headers, and notes when by `clock` it was asked. */
async function limited(bans: Record<string, Record<string, string>>, status = 429) {
  const clock = new VirtualClock(START);
  const times: number[] = [];
  const banOf = (path: string) => (times.push(clock.now() - START), bans[path]);
  const server = await web(({ url, headers }, response) => {
    const ban = banOf(url!);
    response.sendDate = false;
    if (ban) response.writeHead(status, ban).end();
    else if (headers.accept === SSE["content-type"]) response.writeHead(200, SSE).write("data: 1\n\n");
    else response.end("1");
  });
  const sockets = new WebSocketServer({
    server: server.server,
    verifyClient({ req }, accept) {
      const ban = banOf(req.url!);
      accept(!ban, status, undefined, ban);
    },
  });
  sockets.on("connection", (socket) => socket.send("1"));
  return { ...server, clock, times };
}

const pausing = (seconds: number) => ({ "retry-after": String(seconds) });

test.each([
  ["a poll", "get", {}],
  ["an event stream", "get", { accept: "text/event-stream" }],
  ["a WebSocket", "websocket", {}],
])(
  "%s is an error for as long as Retry-After says, also to a new reader, and then asks again",
  async (_, verb, more) => {
    const bans = { "/": pausing(60) };
    const { url, clock, times } = await limited(bans, 503);
    const attribute = `${call(verb, { baseUrl: url, ...more }).slice(0, -1)}[{fresh: true}]>`;
    const { follow } = await reading(attribute, { clock });
    const first = follow();
    await expect.poll(() => first).toEqual(["error"]);
    delete bans["/"];
    clock.advance(59_999);
    const second = follow();
    await expect.poll(() => (clock.advance(0), second)).toEqual(["error"]);
    clock.advance(1);
    await expect.poll(() => first).toEqual(["error", 1]);
    expect(times).toEqual([0, 60_000]);
  },
);

test.each([
  [{ "retry-after": "Tue, 01 Jan 2030 00:00:40 GMT" }, 40_000],
  [{ "retry-after": "Tuesday, 01-Jan-30 00:00:40 GMT" }, 40_000],
  [{ "retry-after": "Tue Jan  1 00:00:40 2030" }, 40_000],
  [{ "retry-after": "Sun, 06 Nov 1994 08:50:07 GMT", date: "Sun, 06 Nov 1994 08:49:37 GMT" }, 30_000],
  [{ "retry-after": "Sunday, 06-Nov-94 08:49:37 GMT" }, 20],
  [pausing(86_400), 300_000],
  [pausing(0), 20],
  [pausing(-5), 20],
  [{ "retry-after": "soon 2031" }, 20],
])("after %j the next poll is in %i ms", async (headers, pauseMs) => {
  const { url, clock } = await limited({ "/": headers });
  const values = (await reading(call("get", { baseUrl: url, pollingIntervalMs: 20 }), { clock })).follow();
  await expect.poll(() => values).toEqual(["error"]);
  expect(clock.nextDueAt - START).toBe(pauseMs);
});

async function byPath(bans: Record<string, Record<string, string>>) {
  const server = await limited(bans);
  const attribute = `"${server.url}".<http.get({"path": resource})[{fresh: true}]>`;
  return { ...server, ...(await reading(attribute, { clock: server.clock })) };
}

test("a pause spares other paths and other callers", async () => {
  const { read, asked } = await byPath({ "/a": pausing(60) });
  const other = { http: { headers: { Authorization: "another" } } };
  expect(await read({ resource: "a" })).toMatch(/HTTP 429 Too Many Requests, with Retry-After/);
  expect(await read({ resource: "a" })).toMatch(/HTTP 429/);
  expect(await read({ resource: "b" })).toBe(1);
  await read({ resource: "a", secrets: other });
  expect(asked).toEqual(["/a", "/b", "/a"]);
});

test("refused polls come back together, so that none renews the ban of another", async () => {
  const { follow, clock, times } = await byPath({ "/a": pausing(10), "/b": pausing(10) });
  for (const resource of ["a", "b"]) {
    const values = follow({ resource });
    await expect.poll(() => values).toEqual(["error"]);
    clock.advance(4000);
  }
  clock.advance(2000);
  await expect.poll(() => clock.pending).toBe(2);
  expect(clock.nextDueAt - START).toBe(14_000);
  clock.advance(4000);
  await expect.poll(() => times).toEqual([0, 4000, 14_000, 14_000]);
});

test("once eight requests are refused, all of that caller wait", async () => {
  const paths = [..."abcdefgh"];
  const { read, asked, clock } = await byPath(Object.fromEntries(paths.map((path) => [`/${path}`, pausing(60)])));
  for (const resource of [...paths, "z"]) expect(await read({ resource })).toMatch(/HTTP 429/);
  expect(asked).toHaveLength(8);
  clock.advance(60_000);
  expect(await read({ resource: "z" })).toBe(1);
});

test("a pause on a later page holds back the first too", async () => {
  const { url, asked } = await web(({ url }, response) => {
    if (url === "/") response.writeHead(200, { link: "</2>; rel=next" }).end("[]");
    else response.writeHead(429, pausing(60)).end();
  });
  const { read } = await reading(`"${url}".<http.get[{fresh: true}]>`, { clock: new VirtualClock() });
  for (let round = 0; round < 2; round++) expect(await read()).toMatch(/HTTP 429/);
  expect(asked).toEqual(["/", "/2"]);
});

test("Traccar's requests wait too", async () => {
  const { url, clock, times } = await limited({ "/api/devices/7": pausing(60) });
  const config = { variables: { TRACCAR_CONFIG: { baseUrl: url } }, secrets: { traccar: { token: "correct-horse" } } };
  const values = (await reading("7 .<traccar.device>", { clock, config })).follow();
  await expect.poll(() => values).toEqual(["error"]);
  while (clock.nextDueAt < START + 60_000) {
    clock.advanceTo(clock.nextDueAt);
    await new Promise(setImmediate);
  }
  clock.advanceTo(clock.nextDueAt);
  await expect.poll(() => times.length).toBe(2);
  expect(times[1]).toBeGreaterThanOrEqual(60_000);
});
