// What the command needs, and users do not.
export { DEFAULT_PDP_ID, generateApiKey, generateBasic, type User } from "./auth/index.ts";
export { checkAuthSettings, hasMethods } from "./auth/index.ts";
export { LineJournal } from "./log/journal.ts";
export { createLogger, finishLog, LOG_LEVELS, reportFaults } from "./log/logger.ts";
export { isStderrStdout, standardOutput } from "./log/output.ts";
export { FIELDS, LIMIT_RULES, OPTION_RULES } from "./options.ts";
export { startServerWith } from "./server.ts";
