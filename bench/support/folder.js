import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("cli.js", import.meta.resolve("geosapl")));

export const program = (name) => fileURLToPath(new URL(`../programs/${name}.js`, import.meta.url));

export const doorPolicy = (index) => `policy "door ${index}" permit
  subject.role == "role${index}"; action == "open"; resource.type == "door";
  geo.within(resource.position, fences.area);`;

export const doorRequest = (index, coordinates) => ({
  subject: { role: `role${index}` },
  action: "open",
  resource: { type: "door", position: { type: "Point", coordinates } },
});

/** Calls `use` with a temporary folder of texts by path, and removes it afterwards. */
export async function withFolder(files, use) {
  const directory = mkdtempSync(join(tmpdir(), "geosapl-bench-"));
  try {
    mkdirSync(join(directory, "fences"));
    for (const [path, text] of Object.entries(files)) writeFileSync(join(directory, path), text);
    return await use(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
