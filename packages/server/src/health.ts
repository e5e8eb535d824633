// The shapes of Spring Boot's actuator, which probes and dashboards made for SAPL Node read.
import { formatDiagnostic, type PdpStatus } from "@geosapl/pdp";

export interface Health {
  readonly status: "UP" | "DOWN" | "OUT_OF_SERVICE";
  readonly groups?: readonly string[];
  readonly components?: object;
}

const STATES = { current: "LOADED", stale: "STALE", down: "ERROR" };

/** A lost source leaves the server ready: its other replicas have most likely lost it too. */
export function readiness({ state }: PdpStatus, isClosing: boolean): Health {
  if (isClosing) return { status: "OUT_OF_SERVICE" };
  return { status: state === "down" ? "DOWN" : "UP" };
}

export function health(status: PdpStatus, isClosing: boolean, showsDetails: boolean): Health {
  const summary = { ...readiness(status, isClosing), groups: ["liveness", "readiness"] };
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
    pdp: { ...readiness(status, false), details: { warning, pdps: { default: policies } } },
    sources: { status: sources.failing.length === 0 ? "UP" : "DEGRADED", details: sources },
  };
  return { ...summary, components };
}
