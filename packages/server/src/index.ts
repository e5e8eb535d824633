export type { AuthSettings } from "./auth/index.ts";
export type { DecisionLog, DecisionLogEntry } from "./log/decision-log.ts";
export { createHandler, type Handler } from "./handler.ts";
export type { HandlerOptions, Limits, ServerOptions, TlsOptions } from "./options.ts";
export { type Server, startServer } from "./server.ts";
