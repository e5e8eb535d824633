import { createServer, type RequestListener } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";
import { VirtualClock } from "@geosapl/engine";
import type { PdpOptions } from "@geosapl/pdp";
import { onTestFinished } from "vitest";
import { ANYONE, openPdp } from "../support/pdp.ts";

export const SSE = { "content-type": "text/event-stream" };

export const call = (verb: string, settings: object): string => `<http.${verb}(${JSON.stringify(settings)})>`;

/** Starts a server on loopback, and ends it and its connections with the test. */
export async function listen(server: Server) {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  const start = (port: number) => new Promise<void>((resolve) => server.listen(port, "127.0.0.1", resolve));
  await start(0);
  const { port } = server.address() as AddressInfo;
  const kill = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(kill);
  return { port, sockets, kill, restart: () => server.listening || start(port) };
}

/** A web server, with the paths that it was asked for. */
export async function web(answer: RequestListener) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url!);
    answer(request, response);
  });
  const control = await listen(server);
  return { ...control, server, asked, url: `http://127.0.0.1:${control.port}` };
}

/** A PDP whose obligation is `expression`, and whose time stands still. `read` gives the value, or why there is none. */
export async function reading(expression: string, options: Partial<PdpOptions> = {}) {
  const pdp = await openPdp({
    documents: [`policy "p" permit obligation [${expression}]`],
    clock: new VirtualClock(),
    ...options,
  });
  const read = async (more: object = {}): Promise<unknown> => {
    const { obligations, reason } = await pdp.explain({ ...ANYONE, ...more });
    return obligations ? obligations[0][0] : reason;
  };
  /** The growing list of a stream's values, with "error" for each refusal. */
  const follow = (more: object = {}): unknown[] => {
    const values: unknown[] = [];
    pdp.decide({ ...ANYONE, ...more }).subscribe(({ obligations }) => {
      values.push(obligations ? obligations[0][0] : "error");
    });
    return values;
  };
  return { pdp, read, follow };
}
