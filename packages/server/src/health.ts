// The shapes of Spring Boot's actuator, which probes and dashboards made for SAPL Node read.
import { formatDiagnostic, type PdpStatus } from "@geosapl/pdp";
import type { Logs } from "./log/logs.ts";

export interface Health {
  readonly status: "UP" | "DOWN" | "OUT_OF_SERVICE";
  readonly groups?: readonly string[];
  readonly components?: object;
}

const STATES = { current: "LOADED", stale: "STALE", down: "ERROR" };

/** A lost source leaves the server ready: its other replicas have most likely lost it too. */
export function readiness({ state }: PdpStatus, logs: Logs, isClosing: boolean): Health {
  if (isClosing) return { status: "OUT_OF_SERVICE" };
  return { status: state === "down" || grantsNothing(logs) ? "DOWN" : "UP" };
}

function grantsNothing({ journal }: Logs): boolean {
  return journal?.fault !== undefined && journal.recoversAlone;
}

function logHealth(logs: Logs): object {
  const error = logs.journal?.fault ?? logs.output?.fault;
  const status = error === undefined ? "UP" : grantsNothing(logs) ? "DOWN" : "DEGRADED";
  return { status, details: { error, lostLines: logs.output?.lostLines } };
}

export function health(status: PdpStatus, logs: Logs, isClosing: boolean, showsDetails: boolean): Health {
  const summary = { ...readiness(status, logs, isClosing), groups: ["liveness", "readiness"] };
  if (!showsDetails) return summary;
  const { state, errors, sources } = status;
  const policies = {
    state: STATES[state],
    configurationId: status.configurationId,
    documentCount: status.documents,
    lastSuccessfulLoad: status.loadedAt,
    lastError: errors.map((error) => formatDiagnostic(error)).join("\n") || undefined,
  };
  const warning = state === "stale" ? "a reload failed, and the last good policies decide" : undefined;
  const components = {
    pdp: { status: state === "down" ? "DOWN" : "UP", details: { warning, pdps: { default: policies } } },
    sources: { status: sources.failing.length === 0 ? "UP" : "DEGRADED", details: sources },
    log: logHealth(logs),
  };
  return { ...summary, components };
}
