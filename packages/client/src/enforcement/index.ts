export type { ConstraintContext, ConstraintHandler, EnforcementOptions } from "./constraints.ts";
export type { Denial, DenialCause } from "./denial.ts";
export { AccessDeniedError, enforce, type EnforceOptions, type Permit } from "./enforce.ts";
export type { GuardOptions } from "./gate.ts";
export { expressGuard, fastifyGuard, honoGuard } from "./middleware.ts";
export { type MiddlewareOptions, permitOf } from "./requests.ts";
export { type GuardedSocket, guardSocket, type SocketGuardOptions } from "./socket.ts";
export { guardStream } from "./stream.ts";
