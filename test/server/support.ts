import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { type ServerOptions, startServer } from "@geosapl/server";
import { onTestFinished } from "vitest";
import { openPdp, sensors } from "../support/pdp.ts";

export const QUIET = { info() {}, warn() {}, error() {} };
export const ECHO = { subject: "ada", action: "echo", resource: "gate" };
export const watch = (name: string) => ({ subject: name, action: "watch", resource: "gate" });

const POLICIES = [
  'policy "echo" permit action == "echo"; transform resource',
  'policy "watch" permit action == "watch"; subject.<sensor.value>;',
  'policy "report" permit action == "report"; obligation subject.<sensor.value>',
  'policy "authzen" permit action == {"name": "open"}; environment == {"shift": "day"};',
  'policy "authzen watch" permit action == {"name": "watch"}; subject.id.<sensor.value>;',
  'policy "duty" permit action == {"name": "sign"}; obligation "log"',
];

export async function serve(options: Partial<ServerOptions> = {}) {
  const sensor = sensors();
  const pdp = await openPdp({ documents: POLICIES, libraries: [sensor.library], lingerMs: 1 });
  const server = await startServer({ pdp, port: 0, allowNoAuth: true, logger: QUIET, ...options });
  onTestFinished(() => server.close());
  const text = (body: unknown) => (typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  const at = (path: string) => new URL(path, `${server.url}/api/pdp/`);
  return {
    ...server,
    pdp,
    sensor,
    post: (path: string, body: unknown, headers = {}) => fetch(at(path), { method: "POST", body: text(body), headers }),
    metrics: async () => (await fetch(at("/actuator/prometheus"))).text(),
    stream: (path: string, body: unknown) => openStream(at(path), body),
  };
}

/** A request as it goes over the wire. */
export function posting(path: string, body: unknown): string {
  const text = JSON.stringify(body);
  return `POST /api/pdp/${path} HTTP/1.1\r\nHost: x\r\nContent-Length: ${text.length}\r\n\r\n${text}`;
}

export async function openStream(url: URL | string, body: unknown, headers = {}) {
  const sent = request(url, { method: "POST", agent: false, headers }).end(JSON.stringify(body));
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  let text = "";
  response.setEncoding("utf8").on("data", (chunk) => (text += chunk));
  return {
    response,
    closed: new Promise((resolve) => response.on("error", () => undefined).on("close", resolve)),
    text: () => text,
    events: () => [...text.matchAll(/^data:(.*)\n\n/gm)].map(([, json]) => JSON.parse(json!)),
    drop: () => sent.destroy(),
  };
}
