import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, request, type RequestListener } from "node:http";
import { createServer as createTlsServer, type ServerOptions } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import type { TLSSocket } from "node:tls";
import { VirtualClock } from "@geosapl/engine";
import { describe, expect, test } from "vitest";
import { WebSocketServer } from "ws";
import { ANYONE, folderWith } from "../support/pdp.ts";
import { installed } from "../support/programs.ts";
import { call, listen, reading, SSE } from "./http-support.ts";

const hasOpenssl = installed("openssl");
const KINDS: [string, string, object][] = [
  ["a poll", "get", {}],
  ["an event stream", "get", { accept: "text/event-stream" }],
  ["a WebSocket", "websocket", {}],
];
const httpProxy = { username: "fleet", password: "correct-horse" };
const BASIC = `Basic ${btoa("fleet:correct-horse")}`;

/** A self-signed certificate. */
function identity(name: string, address = "127.0.0.1") {
  const [keyFile, file] = ["key.pem", "cert.pem"].map((part) => join(folderWith({}), part));
  const options = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name}`;
  const rest = ["-addext", `subjectAltName=IP:${address}`, "-keyout", keyFile, "-out", file];
  execFileSync("openssl", [...options.split(" "), ...rest], { stdio: "pipe" });
  const [key, cert] = [keyFile, file].map((path) => readFileSync(path, "utf8"));
  return { file, tls: { key, cert }, secret: { certificate: cert, privateKey: key } };
}

async function serve(tls: ServerOptions | undefined, handle: RequestListener) {
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  const control = await listen(server);
  return { ...control, server, url: `${tls ? "https" : "http"}://127.0.0.1:${control.port}` };
}

const nameOf = ({ socket }: IncomingMessage) => (socket as TLSSocket).getPeerCertificate?.().subject?.CN ?? "nobody";

/** Answers with the name in the client's certificate. */
async function greeter(tls?: ServerOptions) {
  const seen: IncomingMessage[] = [];
  const greet = (message: IncomingMessage) => (seen.push(message), JSON.stringify(nameOf(message)));
  const { url, server } = await serve(tls, (message, response) => {
    if (message.headers.accept !== SSE["content-type"]) response.end(greet(message));
    else response.writeHead(200, SSE).write(`data: ${greet(message)}\n\n`);
  });
  new WebSocketServer({ server }).on("connection", (socket, message) => socket.send(greet(message)));
  return { url, seen };
}

/** A proxy that wants a password, and leads only to `target`. */
async function proxyTo(target: string, tls?: ServerOptions) {
  const [seen, port] = [[] as string[], Number(new URL(target).port)];
  const admits = (message: IncomingMessage) => {
    seen.push(`${message.method} ${message.url} from ${nameOf(message)}`);
    return message.headers["proxy-authorization"] === BASIC;
  };
  const proxy = await serve(tls, (message, response) => {
    if (!admits(message)) return void response.writeHead(407).end();
    const { "proxy-authorization": _, ...headers } = message.headers;
    const onward = request(target, { headers }, (answer) => answer.pipe(response.writeHead(200, answer.headers)));
    message.pipe(onward.on("error", () => response.destroy()));
  });
  proxy.server.on("connect", (message: IncomingMessage, socket) => {
    socket.on("error", () => undefined);
    if (!admits(message)) return void socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    const onward = connect(port, "127.0.0.1").on("error", () => socket.destroy());
    socket.pipe(onward).pipe(socket);
  });
  return { ...proxy, seen };
}

const open = (expression: string, httpPipConfig: object, secrets: object = {}, options = {}) =>
  reading(expression, { config: { variables: { httpPipConfig }, secrets }, ...options });

describe.skipIf(!hasOpenssl)("a client certificate", () => {
  test.each(KINDS)("admits %s, and no other set of secrets shares its connection", async (_, verb, more) => {
    const [site, door] = [identity("site"), identity("door")];
    const { url } = await greeter({ ...site.tls, ca: door.tls.cert, requestCert: true });
    const [withIt, without] = ["hr", "other"].map((secretsKey) => call(verb, { baseUrl: url, secretsKey, ...more }));
    const expression = `subject == "known" && ${withIt} == "door" || subject != "known" && ${without} == "door"`;
    const { read } = await open(expression, { tlsTrustStore: site.file }, { http: { hr: door.secret } });
    expect(await read({ subject: "known" })).toBe(true);
    expect(await read()).toMatch(/wants a client certificate|connection was lost/);
  });

  test("is not the subscription's to bring, to pick or to aim", async () => {
    const [site, door] = [identity("site"), identity("door")];
    const { url } = await greeter({ ...site.tls, requestCert: true, rejectUnauthorized: false });
    const trust = { tlsTrustStore: site.file };
    const listed = { ...trust, secretOrigins: [url] };
    const read = async (expression: string, settings: object, http: object) =>
      (await open(expression, settings, { http })).read({
        subject: "hr",
        resource: url,
        secrets: { http: door.secret },
      });
    expect(await read(`"${url}".<http.get>`, trust, {})).toBe("nobody");
    expect(await read("resource.<http.get>", trust, door.secret)).toBe("nobody");
    expect(await read("resource.<http.get>", listed, door.secret)).toBe("door");
    const picked = `"${url}".<http.get({"secretsKey": subject})>`;
    expect(await read(picked, listed, { hr: door.secret })).toMatch(/secretsKey must be a constant/);
  });

  test("must have its own key, as PEM", async () => {
    const [{ secret }, other] = [identity("door"), identity("other")];
    const { url } = await greeter(other.tls);
    const load = (http: object) => open(`"${url}".<http.websocket>`, {}, { http });
    await expect(load({ certificate: secret.certificate })).rejects.toThrow(/go together/);
    await expect(load({ hr: { ...secret, privateKey: other.tls.key } })).rejects.toThrow(/that match/);
    expect(await (await load({ certificate: "door.pem", privateKey: "door.key" })).read()).toMatch(/must be PEM/);
  });
});

describe.skipIf(!hasOpenssl).each(KINDS)("a proxy for %s", (_, verb, more) => {
  const attribute = (baseUrl: string) => call(verb, { baseUrl, path: "a", ...more });

  test.each(["http", "https"])(
    "over %s tunnels TLS, and gets no certificate, as the server gets no password",
    async (scheme) => {
      const [site, door] = [identity("site"), identity("door")];
      const asking = { ...site.tls, requestCert: true, rejectUnauthorized: false };
      const { url, seen } = await greeter(asking);
      const proxy = await proxyTo(url, scheme === "https" ? asking : undefined);
      const settings = { proxy: proxy.url, tlsTrustStore: site.file };
      expect(await (await open(attribute(url), settings, { httpProxy, http: door.secret })).read()).toBe("door");
      expect(proxy.seen[0]).toBe(`CONNECT ${new URL(url).host} from nobody`);
      expect(seen[0].headers).not.toHaveProperty("proxy-authorization");
    },
  );

  test("does not vouch for the server's name", async () => {
    const site = identity("site", "127.0.0.2");
    const { url } = await greeter(site.tls);
    const settings = { proxy: (await proxyTo(url)).url, tlsTrustStore: site.file };
    expect(await (await open(attribute(url), settings, { httpProxy })).read()).toMatch(/does not match/);
  });

  test("carries plain HTTP, past its cache", async () => {
    const { url, seen } = await greeter();
    const proxy = await proxyTo(url);
    expect(await (await open(attribute(url), { proxy: proxy.url }, { httpProxy })).read()).toBe("nobody");
    const expected = verb === "get" ? [`GET ${url}/a`, "no-cache"] : [`CONNECT ${new URL(url).host}`, undefined];
    expect([proxy.seen[0].replace(" from nobody", ""), seen[0].headers["cache-control"]]).toEqual(expected);
    expect(seen[0].headers.host).toBe(new URL(url).host);
  });

  test("that refuses or is gone is an error that shows no password, and is not bypassed", async () => {
    const site = identity("site");
    const { url, seen } = await greeter(site.tls);
    const proxy = await proxyTo(url);
    const secrets = { httpProxy: { username: "fleet", password: "battery-staple" } };
    const { pdp, read } = await open(attribute(url), { proxy: proxy.url, tlsTrustStore: site.file }, secrets);
    expect(await read({ secrets: { httpProxy } })).toMatch(/at the proxy, HTTP 407/);
    const output = JSON.stringify([await pdp.explain(ANYONE), pdp.logged, pdp.status()]);
    for (const text of ["battery-staple", btoa("fleet:battery-staple")]) expect(output).not.toContain(text);
    proxy.kill();
    const again = await open(attribute(url), { proxy: proxy.url, tlsTrustStore: site.file });
    expect(await again.read()).toMatch(/at the proxy, the connection was refused/);
    expect(seen).toEqual([]);
  });

  test("that hangs keeps no socket or timer of a closed PDP", async () => {
    const proxy = await serve(undefined, () => undefined);
    let tunnels = 0;
    proxy.server.on("connect", (_, socket) => (tunnels++, socket.on("end", () => socket.destroy()).resume()));
    const clock = new VirtualClock();
    const { pdp, follow } = await open(
      attribute(`https://127.0.0.1:${proxy.port}`),
      { proxy: proxy.url },
      {},
      { clock },
    );
    follow();
    await expect.poll(() => tunnels).toBe(1);
    await pdp.close();
    await expect.poll(() => [proxy.sockets.size, clock.pending]).toEqual([0, 0]);
  });
});

describe("the proxy's settings", () => {
  test("leave out the hosts in noProxy, and cannot come from a request", async () => {
    const { url } = await greeter();
    const proxy = await proxyTo(url);
    const { read } = await open(
      `"${url}".<http.get(resource)>`,
      { proxy: proxy.url, noProxy: ["127.0.0.1"] },
      { httpProxy },
    );
    expect([await read({ resource: { proxy: proxy.url, noProxy: [] } }), proxy.seen]).toEqual(["nobody", []]);
  });

  test.each([
    [{ proxy: "http://fleet:correct-horse@proxy.test" }, {}, /^(?!.*horse).*credentials in secrets.httpProxy/s],
    [{ proxy: "socks5://proxy.test" }, {}, /proxy must be an origin/],
    [{ noProxy: ["10.0.0.0/8"] }, {}, /noProxy must be/],
    [{}, { httpProxy: { username: "fleet" } }, /and a password/],
  ])("are checked at load (%j, %j)", async (settings, secrets, message) => {
    await expect(open("resource.<http.get>", settings, secrets)).rejects.toThrow(message);
  });
});
