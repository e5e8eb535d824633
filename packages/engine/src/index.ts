export { type Cancel, type Clock, systemClock, VirtualClock } from "./clock.ts";
export * from "./library/attribute.ts";
export * from "./library/function.ts";
export * from "./library/library.ts";
export { type Arguments, param, type Parameter } from "./library/parameter.ts";
export { LIMITS } from "./limits.ts";
export type { Logger } from "./logger.ts";
export * from "./values/value.ts";
