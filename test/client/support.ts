import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { createRemotePdp, type RemotePdpOptions } from "@geosapl/client";
import { onTestFinished } from "vitest";
import { folderWith } from "../support/pdp.ts";

/** A remote PDP that is closed when the test ends, with the lines that it logged. */
export function openRemote(options: RemotePdpOptions) {
  const logged: string[] = [];
  const log = (line: string) => void logged.push(line);
  const logger = { info: () => undefined, warn: log, error: log };
  const pdp = createRemotePdp({ retryMs: 5, maxRetryMs: 20, logger, ...options });
  onTestFinished(() => pdp.close());
  return Object.assign(pdp, { logged });
}

export function collect<T>(stream: { subscribe(listener: (value: T) => void, onEnd: () => void): unknown }) {
  const values: (T | "end")[] = [];
  stream.subscribe(
    (value) => void values.push(value),
    () => values.push("end"),
  );
  return values;
}

type Script = (response: http.ServerResponse, index: number) => unknown;

/** A server on loopback that answers as the test says, and keeps the requests. */
export async function scriptedServer(script: Script, tls?: https.ServerOptions) {
  const requests: { path?: string; authorization?: string; body: string; response: http.ServerResponse }[] = [];
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    requests.push({ path: request.url, authorization: request.headers.authorization, body, response });
    script(response, requests.length - 1);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http${tls ? "s" : ""}://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

export const json = (body: string | Buffer) => (response: http.ServerResponse) =>
  response.writeHead(200, { "content-type": "application/json" }).end(body);

/** Opens a stream, framed as the reference frames it. */
export function events(response: http.ServerResponse, ...values: unknown[]) {
  response.writeHead(200, { "content-type": "text/event-stream;charset=UTF-8" }).flushHeaders();
  for (const value of values) response.write(`data:${JSON.stringify(value)}\n\n`);
  return response;
}

/** A self-signed certificate for 127.0.0.1. */
export function certificate() {
  const folder = folderWith({});
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -days 1".split(" ");
  const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", certFile, "-keyout", keyFile];
  execFileSync("openssl", [...request, ...rest], { stdio: "pipe" });
  return { pem: { cert: readFileSync(certFile), key: readFileSync(keyFile) }, certFile, keyFile };
}
