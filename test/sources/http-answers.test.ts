import type { ServerResponse } from "node:http";
import { createServer } from "node:net";
import { brotliCompressSync, createGzip, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { call, listen, reading, SSE, web } from "./http-support.ts";

const readOnce = async (baseUrl: string, settings = {}, verb = "get") =>
  (await reading(call(verb, { baseUrl, ...settings }))).read();

describe("pages", () => {
  type Page = [body: unknown, link?: string | string[], status?: number];
  const next = (target: string) => `<${target}>; rel="next"`;
  const paged = (pages: Record<string, Page>) =>
    web(({ url }, response) => {
      const [body, link, status = 200] = pages[url!] ?? [null, undefined, 404];
      response.writeHead(status, link ? { link } : {}).end(JSON.stringify(body));
    });

  test("are joined in order, each asked for with the secrets, and each link read from where its page was", async () => {
    const { url } = await web(({ url, headers }, response) => {
      if (headers.authorization !== "correct-horse") response.writeHead(401).end();
      else if (url === "/") response.writeHead(302, { location: "/list/a" }).end();
      else if (url === "/list/a") response.writeHead(200, { link: ["<c>; rel=last", next("b?n=1,2")] }).end("[1, 2]");
      else if (url === "/list/b?n=1,2") response.writeHead(200, { link: next("c") }).end("[]");
      else response.writeHead(url === "/list/c" ? 200 : 404, { link: "<a>; rel=first" }).end("[[3]]");
    });
    const config = { secrets: { http: { headers: { Authorization: "correct-horse" } } } };
    expect(await (await reading(`"${url}".<http.get>`, { config })).read()).toEqual([1, 2, [3]]);
  });

  test("of a FeatureCollection are joined, without what tells of one page", async () => {
    const page = (id: number) => ({ type: "FeatureCollection", bbox: [0, 0, id, id], features: [{ id }] });
    const { url } = await paged({ "/": [page(1), next("/2")], "/2": [page(2)] });
    expect(await readOnce(url)).toEqual({ type: "FeatureCollection", features: [{ id: 1 }, { id: 2 }] });
  });

  const zones = (id: number, more: object = {}) => ({ type: "FeatureCollection", features: [{ id }], ...more });

  test("of a FeatureCollection are followed by the links in its body", async () => {
    const links = [
      { rel: "self", href: "/" },
      { rel: "next", href: "/2" },
    ];
    const { url } = await paged({ "/": [zones(1, { links, numberMatched: 2 })], "/2": [zones(2, { links: [] })] });
    expect(await readOnce(url)).toEqual({ type: "FeatureCollection", features: [{ id: 1 }, { id: 2 }] });
  });

  test("are missed in Esri's own JSON", async () => {
    const { url } = await paged({ "/": [{ features: [], exceededTransferLimit: true }] });
    expect(await readOnce(url)).toMatch(/only a part/);
  });

  test.each([{ numberMatched: 2 }, { exceededTransferLimit: true }, { properties: { exceededTransferLimit: true } }])(
    "are missed in a FeatureCollection with %j",
    async (more) => {
      const { url } = await paged({ "/": [zones(1, more)] });
      expect(await readOnce(url)).toMatch(/only a part/);
      expect(await readOnce(url, { firstPageOnly: true })).toEqual(zones(1, more));
    },
  );

  test.each([
    ["stays", [3, 3], ["c"], ["a", "b", "c"]],
    ["loses an entry between them", [3, 2], [], expect.stringMatching(/only a part/)],
  ])("are held against X-Total-Count when the list %s", async (_, [before, after], rest, expected) => {
    const { url } = await web(({ url }, response) => {
      if (url === "/") response.writeHead(200, { link: next("/2"), "x-total-count": before }).end('["a", "b"]');
      else response.writeHead(200, { "x-total-count": after }).end(JSON.stringify(rest));
    });
    expect(await readOnce(url)).toEqual(expected);
  });

  test.each<[string, Record<string, Page>, RegExp, object?, string?]>([
    ["one is missing", { "/": [[1], next("/2")] }, /HTTP 404/],
    ["one is empty", { "/": [[1], next("/2")], "/2": [undefined, undefined, 204] }, /can be joined/],
    ["one is of another kind", { "/": [[1], next("/2")], "/2": [{ error: "busy" }] }, /can be joined/],
    ["they are objects", { "/": [{ items: [1] }, next("/2")], "/2": [{ items: [2] }] }, /can be joined/],
    ["they are text", { "/": [[1], next("/2")], "/2": [[2]] }, /can be joined/, { accept: "text/plain" }],
    ["they answer a POST", { "/": [[1], next("/2")], "/2": [[2]] }, /can be joined/, {}, "post"],
    ["they form a loop", { "/": [[1], next("/2")], "/2": [[2], next("/#top")] }, /loop/],
    ["they fork", { "/": [[1], [next("/2"), next("/3")]], "/2": [[2]], "/3": [[3]] }, /several next pages/],
    ["the link is malformed", { "/": [[1], "/2; rel=next"] }, /cannot be read/],
    ["they are too much together", { "/": [[100], next("/2")], "/2": [[200]] }, /limit of 9/, { maxResponseBytes: 9 }],
  ])("are an error if %s", async (_, pages, cause, settings, verb) => {
    expect(await readOnce((await paged(pages)).url, settings, verb)).toMatch(cause);
  });

  test("are not fetched from another origin", async () => {
    const other = await paged({ "/": [[2]] });
    const { url } = await paged({ "/": [[1], next(other.url)] });
    expect([await readOnce(url), other.asked]).toEqual([expect.stringMatching(/another origin/), []]);
  });

  test("are counted, if they never end", async () => {
    const { url, asked } = await web((_, response) => {
      response.writeHead(200, { link: next(`/${asked.length}`) }).end("[]");
    });
    expect([await readOnce(url), asked.length]).toEqual([expect.stringMatching(/more than 1000 pages/), 1000]);
  }, 60_000);

  test("are left alone with firstPageOnly", async () => {
    const { url, asked } = await paged({ "/": [{ latest: 1 }, next("/2"), 206] });
    expect([await readOnce(url, { firstPageOnly: true }), asked]).toEqual([{ latest: 1 }, ["/"]]);
  });
});

describe("a part of an answer", () => {
  test.each([
    [206, "bytes 0-5/6", /only a part/],
    [200, "0-1/3", /only a part/],
    [200, "items 1-2/3", /only a part/],
    [200, "0-1/2", /^eve/],
  ])("is told by status %i and Content-Range %s", async (status, range, expected) => {
    const { url } = await web((_, response) => response.writeHead(status, { "content-range": range }).end("eve\nal"));
    expect(await readOnce(url, { accept: "text/plain" })).toMatch(expected);
  });

  test.each([
    "content-length: 9\r\n\r\neve\n",
    "connection: close\r\ncontent-length: 9\r\n\r\neve\n",
    "transfer-encoding: chunked\r\n\r\n4\r\neve\n\r\n",
    "connection: close\r\ntransfer-encoding: chunked\r\n\r\n4\r\neve\n\r\n",
  ])("is an error when the server hangs up after %j", async (rest) => {
    const { port } = await listen(
      createServer((socket) => socket.once("data", () => socket.end(`HTTP/1.1 200 OK\r\n${rest}`))),
    );
    expect(await readOnce(`http://127.0.0.1:${port}`, { accept: "text/plain" })).toMatch(/was lost|cut short|EOF/);
  });

  test("is an error when a body without a length ends in a reset", async () => {
    const server = createServer((socket) =>
      socket.once("data", () => {
        // By the second turn of the event loop, the PDP has read it.
        socket.write("HTTP/1.0 200 OK\r\n\r\neve\n", () =>
          setImmediate(() => setImmediate(() => socket.resetAndDestroy())),
        );
      }),
    );
    const { port } = await listen(server);
    expect(await readOnce(`http://127.0.0.1:${port}`, { accept: "text/plain" })).toMatch(/was lost/);
  });
});

describe("a packed answer", () => {
  const packed = (coding: string, body: Buffer, status = 200) =>
    web((_, response) => response.writeHead(status, { "content-encoding": coding }).end(body));
  const CODINGS: [string, (plain: string | Buffer) => Buffer][] = [
    ["gzip", gzipSync],
    ["X-GZip", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
    ["br", (plain) => brotliCompressSync(plain, { params: { 1: 1 } })],
    ["deflate, identity, gzip", (plain) => gzipSync(deflateSync(plain))],
  ];

  test.each(CODINGS)("in %s is read whole, within the limit, or not at all", async (coding, pack) => {
    const text = Array.from({ length: 30_000 }, (_, index) => index * 7919).join();
    const read = async (body: Buffer, maxResponseBytes = text.length) =>
      readOnce((await packed(coding, body)).url, { accept: "text/plain", maxResponseBytes });
    expect(await read(pack(text))).toBe(text);
    expect(await read(pack(text), text.length - 1)).toMatch(/over the limit/);
    expect(await read(pack(text).subarray(0, -9))).toMatch(/cannot be unpacked/);
    expect(await read(Buffer.alloc(0))).toMatch(/cannot be unpacked/);
  });

  test("that never ends is dropped at the limit", async () => {
    const member = gzipSync(Buffer.alloc(1 << 20));
    let isDropped = false;
    const { url } = await web((_, response) => {
      response.on("close", () => (isDropped = true));
      response.writeHead(200, { "content-encoding": "gzip" }).write(Buffer.concat(Array(100).fill(member)));
    });
    expect(await readOnce(url)).toMatch(/over the limit/);
    await expect.poll(() => isDropped).toBe(true);
  });

  test.each(["compress", "gzip, gzip, gzip"])("in %s is refused", async (coding) => {
    expect(await readOnce((await packed(coding, Buffer.from("1"))).url)).toMatch(/Content-Encoding/);
  });

  test("with status 204 has nothing to unpack", async () => {
    expect(await readOnce((await packed("gzip", Buffer.alloc(0), 204)).url, { accept: "text/plain" })).toBe("");
  });
});

describe("the usual headers", () => {
  const echo = () =>
    web(({ headers }, response) => {
      const body = JSON.stringify([headers["user-agent"], headers["accept-encoding"]]);
      if (headers.accept === SSE["content-type"]) response.writeHead(200, SSE).write(`data: ${body}\n\n`);
      else response.end(body);
    });

  test.each([
    [{}, ["geosapl", "gzip, deflate, br"]],
    [{ accept: "text/event-stream" }, ["geosapl", "identity"]],
    [{ headers: { "User-Agent": "door", "Accept-Encoding": "br" } }, ["door", "br"]],
  ])("of %j are %j", async (settings, expected) => {
    expect(await readOnce((await echo()).url, settings)).toEqual(expected);
  });
});

describe("an event stream", () => {
  async function stream(settings = {}, headers = {}) {
    const open: ServerResponse[] = [];
    const { url } = await web((_, response) => open.push(response.writeHead(200, { ...SSE, ...headers })));
    const { pdp, follow } = await reading(call("get", { baseUrl: url, accept: "text/event-stream", ...settings }));
    const values = follow();
    await expect.poll(() => open.length).toBe(1);
    return { url, pdp, values, response: open[0] };
  }
  const EVENTS = "data: 1\n\nevent: ping\ndata: 2\n\nevent: ping\ndata: pong\n\nevent: Message\ndata: 3\n\n";

  test("gives only unnamed and message events, and warns once of each other name", async () => {
    const { url, pdp, values, response } = await stream();
    response.write(`${EVENTS}event: message\ndata: 4\n\nevent:\ndata: 5\n\n`);
    await expect.poll(() => values.at(-1)).toBe(5);
    expect(values.filter((value) => value !== 1 && value !== 4)).toEqual([5]);
    expect(pdp.logged).toEqual(
      ["ping", "Message"].map((name) => `${url}: events named "${name}" are skipped, as eventNames does not list them`),
    );
  });

  test("gives only those in eventNames, if it is set", async () => {
    const { values, response } = await stream({ eventNames: ["update"] });
    response.write(`${EVENTS}event: update\ndata: 6\n\ndata: 7\n\n`);
    await expect.poll(() => values).toEqual([6]);
  });

  test("gives an event that ends in CR without waiting for more", async () => {
    const { values, response } = await stream();
    response.write("data: 1\r\r");
    await expect.poll(() => values).toEqual([1]);
  });

  test("has one outage for all the bad events of a burst", async () => {
    const { values, response } = await stream();
    response.write(`${"data: 1\n\ndata: bad\n\n".repeat(100)}data: 2\n\n`);
    await expect.poll(() => values).toEqual([1, "error", 2]);
  });

  test("is unpacked as it comes, and is an error when it is cut", async () => {
    const { values, response } = await stream({}, { "content-encoding": "gzip" });
    const gzip = createGzip();
    gzip.pipe(response);
    for (const value of [1, 2]) {
      gzip.write(`data: ${value}\n\n`);
      gzip.flush();
      await expect.poll(() => values.at(-1)).toBe(value);
    }
    response.destroy();
    await expect.poll(() => values).toEqual([1, 2, "error"]);
  });
});

describe("a WebSocket", () => {
  test.each([
    [["v2", "v1"], "v1", /^v1 from geosapl$/],
    [["v2"], false, /no subprotocol/],
    [["v2"], "v1", /invalid subprotocol/],
    [["v 2"], "v1", /subprotocols must be/],
  ])("that offers %j to a server that picks %j", async (subprotocols, picked, expected) => {
    const { url, server } = await web((_, response) => response.end());
    new WebSocketServer({ server, handleProtocols: () => picked as string | false }).on(
      "connection",
      (socket, { headers }) => {
        socket.on("error", () => undefined).send(`${socket.protocol} from ${headers["user-agent"]}`);
      },
    );
    expect(await readOnce(url, { subprotocols, accept: "text/plain" }, "websocket")).toMatch(expected);
  });
});
