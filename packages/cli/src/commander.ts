import { createRequire } from "node:module";
import type * as Commander from "commander";

// To import CommonJS, Node would first load a lexer and scan for exports, at the start of every command.
export const commander = createRequire(import.meta.url)("commander") as typeof Commander;
