// What `geosapl bundle` needs.
export { pack, unpack } from "./archive.ts";
export { describeConfig } from "./describe.ts";
export { FileStore } from "./file.ts";
export { selectFiles } from "./from-folder.ts";
export { generateKeys, readPrivateKey, readPublicKeys } from "./keys.ts";
