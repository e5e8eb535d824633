import type { Library } from "@geosapl/engine";
import { checkSettings } from "./check-settings.ts";
import { traccarLibrary } from "./library.ts";
import { networkTraccar } from "./pool.ts";

export const traccar: Library = { ...traccarLibrary(networkTraccar), checkSettings };
