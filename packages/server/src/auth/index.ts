export { type Authenticator, createAuthenticator } from "./authenticator.ts";
export { generateApiKey, generateBasic } from "./generate.ts";
export type { Outcome } from "./outcome.ts";
export { type AuthSettings, checkAuthSettings, DEFAULT_PDP_ID, hasMethods, type User } from "./settings.ts";
