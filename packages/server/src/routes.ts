import type { ServerResponse } from "node:http";
import type { Call } from "./call.ts";
import { health, type Health, readiness } from "./health.ts";
import { decideAllOnce, decideOnce, evaluateAccess } from "./one-shot.ts";
import { sendJson } from "./respond.ts";
import type { Service } from "./service.ts";
import { decide, decideAll, decideEach } from "./streams.ts";

export type Route =
  | { readonly method: "POST"; readonly serve: (service: Service, call: Call) => void | Promise<void> }
  | {
      readonly method: "GET";
      /** `optional`: anyone gets an answer, and a known caller gets more. */
      readonly credentials: "ignored" | "optional" | "required";
      readonly serve: (service: Service, response: ServerResponse, isKnown: boolean) => void | Promise<void>;
    };

export const AUTHZEN_PATH = "/access/v1/evaluation";

/** docs/openapi.json describes these, and a test holds the two together. */
export const ROUTES: ReadonlyMap<string, Route> = new Map<string, Route>([
  ["/api/pdp/decide", { method: "POST", serve: decide }],
  ["/api/pdp/decide-once", { method: "POST", serve: decideOnce }],
  ["/api/pdp/multi-decide", { method: "POST", serve: decideEach }],
  ["/api/pdp/multi-decide-all", { method: "POST", serve: decideAll }],
  ["/api/pdp/multi-decide-all-once", { method: "POST", serve: decideAllOnce }],
  [AUTHZEN_PATH, { method: "POST", serve: evaluateAccess }],
  ["/actuator/health", { method: "GET", credentials: "optional", serve: serveHealth }],
  ["/actuator/health/liveness", { method: "GET", credentials: "ignored", serve: serveLiveness }],
  ["/actuator/health/readiness", { method: "GET", credentials: "ignored", serve: serveReadiness }],
  ["/actuator/prometheus", { method: "GET", credentials: "required", serve: serveMetrics }],
]);

function serveHealth({ pdp, isClosing }: Service, response: ServerResponse, isKnown: boolean): void {
  sendHealth(response, health(pdp.status(), isClosing, isKnown));
}

function serveLiveness(_service: Service, response: ServerResponse): void {
  sendHealth(response, { status: "UP" });
}

function serveReadiness({ pdp, isClosing }: Service, response: ServerResponse): void {
  sendHealth(response, readiness(pdp.status(), isClosing));
}

function sendHealth(response: ServerResponse, report: Health): void {
  response.setHeader("Cache-Control", "no-store");
  sendJson(response, report.status === "UP" ? 200 : 503, JSON.stringify(report));
}

async function serveMetrics({ metrics: { registry } }: Service, response: ServerResponse): Promise<void> {
  const text = await registry.metrics();
  response.writeHead(200, { "Content-Type": registry.contentType }).end(text);
}
