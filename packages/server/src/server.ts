import { once } from "node:events";
import http, { type ServerResponse, STATUS_CODES } from "node:http";
import https from "node:https";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { messageOf } from "@geosapl/engine";
import { hasMethods } from "./auth/index.ts";
import { Router } from "./handler.ts";
import { type Logs, logsOf } from "./log/logs.ts";
import { checkServerOptions, type ServerOptions } from "./options.ts";
import { assertValid } from "@geosapl/pdp/internal";
import type { Service } from "./service.ts";
import { toNodeTls } from "./tls.ts";

export interface Server {
  /** Such as `http://127.0.0.1:8080`. */
  readonly url: string;
  /** Tells open streams INDETERMINATE, lets requests under way finish, and stops. The PDP stays open. */
  close(): Promise<void>;
}

// Longer than the minute for which load balancers keep an idle connection, so that they close it first.
const IDLE_CONNECTION_MS = 65_000;
// A fleet reconnects all at once.
const BACKLOG = 4096;
const LOOPBACK = /^(127\.|::1$|::ffff:127\.)/;

/** Serves the HTTP API on a port of its own. A wrong option is a TypeError. */
export async function startServer(options: ServerOptions): Promise<Server> {
  assertValid(checkServerOptions, options, "startServer");
  return startServerWith(options, logsOf(options));
}

/** For the command, which has checked its options and has logs of its own. */
export async function startServerWith(options: ServerOptions, logs: Logs): Promise<Server> {
  const { host = "127.0.0.1", port = 8080, tls } = options;
  const secure = tls && toNodeTls(tls);
  if (options.auth?.clientCertificates && tls?.clientCa === undefined) {
    throw new TypeError("auth.clientCertificates needs tls.clientCa");
  }
  // With no other method, the certificate is the credential.
  const isByCertificate = tls?.clientCa !== undefined && !hasMethods(options.auth);
  const router = new Router(
    isByCertificate ? { ...options, auth: { ...options.auth, clientCertificates: true } } : options,
    logs,
  );
  const { service } = router;
  const server = createServer(service, secure);
  server.on("request", (request, response) => router.handle(request, response));
  server.on("clientError", (error, socket) => refuseConnection(service, error, socket));

  // Node's own list leaves out those in a TLS handshake.
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
  });

  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), "listening");
  } catch (cause) {
    await router.close();
    throw new Error(`cannot listen on host ${host}, port ${port}: ${messageOf(cause)}`, { cause });
  }
  server.on("error", (error) => service.logger.error(`a connection was not accepted: ${error.message}`));

  const { address, port: boundPort } = server.address() as AddressInfo;
  if (!LOOPBACK.test(address)) {
    if (!tls) service.logger.warn("without tls, credentials and positions cross the network in the clear");
    if (options.allowNoAuth) service.logger.warn("allowNoAuth is set, and other machines can reach this port");
  }
  let closing: Promise<void> | undefined;
  return {
    url: `${tls ? "https" : "http"}://${address.includes(":") ? `[${address}]` : address}:${boundPort}`,
    close: () => (closing ??= shutDown(server, router, sockets)),
  };
}

function createServer({ limits: { requestTimeoutMs } }: Service, secure: https.ServerOptions | undefined): http.Server {
  // Node checks these in one sweep, which spares each request a timer.
  const timeouts = {
    requestTimeout: requestTimeoutMs,
    headersTimeout: requestTimeoutMs,
    connectionsCheckingInterval: Math.min(1000, Math.ceil(requestTimeoutMs / 4)),
    keepAliveTimeout: IDLE_CONNECTION_MS,
  };
  if (!secure) return http.createServer(timeouts);
  return https.createServer({ ...timeouts, ...secure, handshakeTimeout: requestTimeoutMs });
}

/** Answers what never became a whole request. */
function refuseConnection({ limits, metrics }: Service, { code }: NodeJS.ErrnoException, socket: Duplex): void {
  const isAnswering = (socket as { _httpMessage?: ServerResponse | null })._httpMessage?.headersSent;
  if (socket.writable && !isAnswering && /^(HPE_|ERR_HTTP_)/.test(code ?? "")) {
    let [status, error] = [400, "this is not a valid HTTP request"];
    if (code === "HPE_HEADER_OVERFLOW") [status, error] = [431, `the headers have over ${http.maxHeaderSize} bytes`];
    if (code === "ERR_HTTP_REQUEST_TIMEOUT") {
      [status, error] = [408, `the request took over ${limits.requestTimeoutMs} ms (limits.requestTimeoutMs)`];
    }
    metrics.countRefusal(status);
    const body = JSON.stringify({ error });
    const headers = `Content-Type: application/json\r\nContent-Length: ${body.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]!}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}

async function shutDown(server: http.Server, router: Router, sockets: ReadonlySet<Socket>): Promise<void> {
  const drained = router.close();
  const closed = new Promise((resolve) => server.close(resolve));
  const sweep = setInterval(() => {
    server.closeIdleConnections();
    // Clients open spare connections, which Node does not count as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }, 20);
  const cutAll = (): void => sockets.forEach((socket) => socket.destroy());
  const deadline = setTimeout(() => void drained.then(cutAll), router.service.limits.drainTimeoutMs);
  await Promise.all([drained, closed]);
  clearInterval(sweep);
  clearTimeout(deadline);
}
