// What the packages above need, and users do not.
export { decodeText, sniffEncoding } from "./loading/decode.ts";
export { MOST_BYTES } from "./folder/layout.ts";

/** A function, so that the readers of fence files are loaded only by those who read one. */
export const loadFenceReader = (): Promise<typeof import("./fences/read-fence.ts")> => import("./fences/read-fence.ts");
export const loadFenceThread = (): Promise<typeof import("./fences/thread.ts")> => import("./fences/thread.ts");

export { Folder } from "./folder/folder.ts";
export { followStamp } from "./folder/follow.ts";
export { stateOfFile } from "./folder/scan.ts";
export type { Content } from "./loading/content.ts";
export { Findings } from "./loading/findings.ts";
export { openSandbox, type Sandbox, type SandboxOptions } from "./sandbox.ts";
export { type Inspection, inspectFolder } from "./inspect.ts";
export { firstJsonFault, type JsonFile, parseJsonFile } from "./loading/json-file.ts";
export { nameJsonMistake } from "./loading/json-mistakes.ts";
export { nameFormat, SAMPLE_BYTES } from "./loading/other-formats.ts";
export * from "./rules.ts";
export { BUNDLE_RULES } from "./bundle/options.ts";
export const loadBundleTools = (): Promise<typeof import("./bundle/index.ts")> => import("./bundle/index.ts");
export { roleOf } from "./folder/layout.ts";
export { startKeeper } from "./create-pdp.ts";
export type { Keeper } from "./keeper.ts";
export { NO_NETWORK_CODE } from "@geosapl/sources";
export { replaceFile } from "./replace-file.ts";
