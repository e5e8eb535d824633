import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { type LazyLibrary, type Library, type Logger, messageOf, stringifyJson } from "@geosapl/engine";
import { type WebSocket, WebSocketServer } from "ws";
import { conceal } from "./conceal.ts";
import { isForeign, securityHeaders } from "./guard.ts";
import { LIMITS } from "./limits.ts";
import { type PageFile, readPage } from "./page-files.ts";
import { replayTrack } from "./replay-track.ts";
import { type Peer, Session } from "./session.ts";
import type { Tiles } from "./tiles.ts";
import { previewFence, uploadOf } from "./uploads.ts";
import { Workspace } from "./workspace.ts";

const HOST = "127.0.0.1";
const SESSION_ID = /^[\w.-]{1,100}$/;
const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;
const MOST_UNSENT_BYTES = 1024 * 1024;

export interface ConsoleOptions {
  /** The policy folder. */
  readonly directory: string;
  /** The built page. */
  readonly pageDirectory: string;
  /** 0 takes a free one. */
  readonly port: number;
  readonly tiles?: Tiles | undefined;
  readonly libraries?: readonly (Library | LazyLibrary)[] | undefined;
  readonly logger: Logger;
}

export interface RunningConsole {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the map console on the loopback address. */
export async function startConsole(options: ConsoleOptions): Promise<RunningConsole> {
  const workspace = await Workspace.open(options.directory, options.logger, options.libraries);
  try {
    const site = new Site(options, workspace, await readPage(options.pageDirectory));
    const server = createServer((request, response) => void site.serve(request, response));
    server.on("upgrade", (request, socket, head) => site.upgrade(request, socket, head));
    await once(server.listen(options.port, HOST), "listening").catch((cause: unknown) => {
      const why = (cause as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : messageOf(cause);
      throw new Error(`cannot listen on port ${options.port}: ${why}; choose another with --port`, { cause });
    });
    return {
      url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
      async close() {
        workspace.close();
        server.close().closeAllConnections();
        await site.close();
      },
    };
  } catch (cause) {
    workspace.close();
    throw cause;
  }
}

class Site {
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });
  readonly #sessions = new Map<string, { session: Session; socket: WebSocket }>();
  #uploads = 0;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly workspace: Workspace,
    private readonly page: ReadonlyMap<string, PageFile>,
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { tiles } = this.options;
    const nonce = randomBytes(18).toString("base64");
    const host = isForeign(request) ? undefined : request.headers.host;
    const answer = (status: number, body: string | Buffer, type = "application/json"): void => {
      response.writeHead(status, { ...securityHeaders(host ?? HOST, nonce, tiles), "content-type": type }).end(body);
      request.resume();
    };
    const refuse = (status: number, error: string): void => answer(status, stringifyJson({ error }));

    const [path, query] = targetOf(request);
    const file = this.page.get(path);
    const isUpload = path === "/replay" || path === "/fence";
    const methods = isUpload ? ["POST"] : ["GET", "HEAD"];
    if (host === undefined) refuse(403, `the console answers only its own page, at ${HOST} or localhost`);
    else if (!file && !isUpload && path !== "/settings") refuse(404, "there is nothing here");
    else if (!methods.includes(request.method ?? "")) {
      response.setHeader("allow", methods.join(", "));
      refuse(405, `this takes ${methods.join(" or ")}`);
    } else if (file) {
      const isIndex = file === this.page.get("/");
      answer(200, isIndex ? file.bytes.toString().replaceAll("__NONCE__", nonce) : file.bytes, file.type);
    } else if (isUpload) {
      const abort = new AbortController();
      response.once("close", () => abort.abort());
      const body = await this.#receive(path, request, query, abort.signal);
      answer("error" in body ? 400 : 200, stringifyJson(body));
    } else answer(200, stringifyJson({ tiles }));
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    const [path, query] = targetOf(request);
    const id = query.get("session") ?? randomBytes(16).toString("hex");
    const refuse = (status: number): void => {
      stream.on("error", () => undefined).once("finish", () => stream.destroy());
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]!}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`);
    };
    if (isForeign(request)) refuse(403);
    else if (path !== "/socket") refuse(404);
    else if (!SESSION_ID.test(id)) refuse(400);
    else this.#sockets.handleUpgrade(request, stream, head, (socket) => this.#admit(id, socket));
  }

  async close(): Promise<void> {
    for (const socket of this.#sockets.clients) socket.terminate();
    await Promise.all(Array.from(this.#sessions.values(), ({ session }) => session.close()));
  }

  #admit(id: string, socket: WebSocket): void {
    // `ws` closes the socket after each of its errors.
    socket.on("error", () => undefined);
    // A page that comes back may do so before its old connection is known to be dead.
    const earlier = this.#sessions.get(id);
    earlier?.socket.terminate();
    if (!earlier && this.#sessions.size >= LIMITS.sessions) {
      socket.close(TRY_AGAIN_LATER, `at most ${LIMITS.sessions} pages can be open`);
      return;
    }
    const peer: Peer = {
      send: (notice) => socket.send(stringifyJson(notice)),
      get isBehind() {
        return socket.bufferedAmount > MOST_UNSENT_BYTES;
      },
      dismiss: (reason) => socket.close(POLICY_VIOLATION, reason),
    };
    const session = new Session(this.workspace, peer, this.options.logger);
    this.#sessions.set(id, { session, socket });
    socket.on("message", (data: Buffer) => session.receive(data.toString()));
    socket.once("close", () => {
      if (this.#sessions.get(id)?.session === session) this.#sessions.delete(id);
      void session.close();
    });
  }

  async #receive(path: string, request: IncomingMessage, query: URLSearchParams, signal: AbortSignal): Promise<object> {
    const session = this.#sessions.get(query.get("session") ?? "")?.session;
    const secrets = session?.secrets ?? this.workspace.secrets;
    try {
      if (++this.#uploads > LIMITS.uploads) throw new Error("other files are still being read: try again in a moment");
      const upload = uploadOf(request, query, signal);
      if (path === "/fence") return await previewFence(upload);
      if (!session) throw new Error("the page is not connected");
      await session.settled;
      return conceal(await replayTrack(upload, session.simulation), secrets);
    } catch (cause) {
      return conceal({ error: messageOf(cause) }, secrets);
    } finally {
      this.#uploads--;
    }
  }
}

function targetOf({ url = "" }: IncomingMessage): [path: string, query: URLSearchParams] {
  const [path = "", ...rest] = url.split("?");
  return [path, new URLSearchParams(rest.join("?"))];
}
