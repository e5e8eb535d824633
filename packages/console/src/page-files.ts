import { readdir, readFile } from "node:fs/promises";
import { extname, join } from "node:path";

const TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".json", "application/json"],
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
]);

export interface PageFile {
  readonly type: string;
  readonly bytes: Buffer;
}

/** The built page by URL path. It is read once, so that no request reaches the file system. */
export async function readPage(directory: string): Promise<Map<string, PageFile>> {
  const files = new Map<string, PageFile>();
  for (const entry of await readdir(directory, { withFileTypes: true }).catch(() => [])) {
    if (entry.isDirectory()) continue;
    const type = TYPES.get(extname(entry.name)) ?? "text/plain; charset=utf-8";
    files.set(`/${entry.name}`, { type, bytes: await readFile(join(directory, entry.name)) });
  }
  const index = files.get("/index.html");
  if (!index) throw new Error(`the console's page is missing from ${directory}: build or install geosapl again`);
  return files.set("/", index);
}
