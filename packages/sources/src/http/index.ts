import type { Library } from "@geosapl/engine";
import { checkSettings } from "./configuration.ts";
import { networkHttp } from "./feeds.ts";
import { httpLibrary } from "./library.ts";

export const http: Library = { ...httpLibrary(networkHttp), checkSettings };
