// How people and spreadsheets write tables. Fences and tracks are read by the same rules.
export * from "./axes.ts";
export * from "./numbers.ts";
export * from "./rows.ts";
