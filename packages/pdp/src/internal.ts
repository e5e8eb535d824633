// What the packages above need, and users do not.
export { decodeText } from "./loading/decode.ts";
