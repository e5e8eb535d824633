import type { ServerResponse } from "node:http";
import { EVALUATION_PATH, EVALUATIONS_PATH, METADATA_PATH, metadataOf } from "./authzen-metadata.ts";
import type { Call } from "./call.ts";
import { health, type Health, readiness } from "./health.ts";
import { decideAllOnce, decideOnce, evaluateAccess, evaluateBatch } from "./one-shot.ts";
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

export const AUTHZEN_PATHS: ReadonlySet<string> = new Set([EVALUATION_PATH, EVALUATIONS_PATH, METADATA_PATH]);

/** docs/openapi.json describes these, and a test holds the two together. */
export const ROUTES: ReadonlyMap<string, Route> = new Map<string, Route>([
  ["/api/pdp/decide", { method: "POST", serve: decide }],
  ["/api/pdp/decide-once", { method: "POST", serve: decideOnce }],
  ["/api/pdp/multi-decide", { method: "POST", serve: decideEach }],
  ["/api/pdp/multi-decide-all", { method: "POST", serve: decideAll }],
  ["/api/pdp/multi-decide-all-once", { method: "POST", serve: decideAllOnce }],
  [EVALUATION_PATH, { method: "POST", serve: evaluateAccess }],
  [EVALUATIONS_PATH, { method: "POST", serve: evaluateBatch }],
  [METADATA_PATH, { method: "GET", credentials: "ignored", serve: serveMetadata }],
  ["/actuator/health", { method: "GET", credentials: "optional", serve: serveHealth }],
  ["/actuator/health/liveness", { method: "GET", credentials: "ignored", serve: serveLiveness }],
  ["/actuator/health/readiness", { method: "GET", credentials: "ignored", serve: serveReadiness }],
  ["/actuator/prometheus", { method: "GET", credentials: "required", serve: serveMetrics }],
]);

function serveMetadata({ publicUrl }: Service, response: ServerResponse): void {
  // It may depend on the Host header, which a shared cache need not heed.
  response.setHeader("Cache-Control", "no-store");
  sendJson(response, 200, JSON.stringify(metadataOf(response.req, publicUrl)));
}

function serveHealth({ pdp, logs, isClosing }: Service, response: ServerResponse, isKnown: boolean): void {
  sendHealth(response, health(pdp.status(), logs, isClosing, isKnown));
}

function serveLiveness(_service: Service, response: ServerResponse): void {
  sendHealth(response, { status: "UP" });
}

function serveReadiness({ pdp, logs, isClosing }: Service, response: ServerResponse): void {
  sendHealth(response, readiness(pdp.status(), logs, isClosing));
}

function sendHealth(response: ServerResponse, report: Health): void {
  response.setHeader("Cache-Control", "no-store");
  sendJson(response, report.status === "UP" ? 200 : 503, JSON.stringify(report));
}

async function serveMetrics({ metrics: { registry } }: Service, response: ServerResponse): Promise<void> {
  const text = await registry.metrics();
  response.writeHead(200, { "Content-Type": registry.contentType }).end(text);
}
