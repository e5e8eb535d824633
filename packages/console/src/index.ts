export { type ConsoleOptions, type RunningConsole, startConsole } from "./server.ts";
export { readTiles } from "./tiles.ts";
