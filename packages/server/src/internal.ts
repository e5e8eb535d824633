// What the command needs, and users do not.
export { DEFAULT_PDP_ID, generateApiKey, generateBasic, type User } from "./auth/index.ts";
export { checkAuthSettings, hasMethods } from "./auth/index.ts";
export { createLogger, LOG_LEVELS } from "./logger.ts";
export { FIELDS, LIMIT_RULES, OPTION_RULES } from "./options.ts";
