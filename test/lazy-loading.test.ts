import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folderWith } from "./support/pdp.ts";

/** The packages whose code ran for one decision. V8's coverage sees `import` and `require` alike. */
async function packagesLoadedBy(condition) {
  const folder = folderWith({});
  const program = `
    const pdp = await (await import("geosapl")).createPdp({ documents: [process.argv[1]] });
    console.log(pdp.decideOnceSync({ subject: "a", action: [1, 1], resource: "query { a }" }).decision);`;
  const args = ["--input-type=module", "-e", program, `policy "p" permit ${condition};`];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, NODE_V8_COVERAGE: folder },
  });
  expect(stdout).toBe("PERMIT\n");
  const urls = readdirSync(folder).flatMap((file) =>
    JSON.parse(readFileSync(join(folder, file))).result.map(({ url }) => url),
  );
  return [...new Set(urls.flatMap((url) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? []))].sort();
}

const ALWAYS = ["fastest-levenshtein"];

test("a policy that names no library loads none of their dependencies", async () => {
  expect(await packagesLoadedBy('subject == "a"')).toEqual(ALWAYS);
});

test("a point in a fence needs only the small geometry packages", async () => {
  const fence = '{"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [0, 9], [0, 0]]]}';
  const loaded = await packagesLoadedBy(`geo.contains(${fence}, {"type": "Point", "coordinates": action})`);
  expect(loaded).toEqual([...ALWAYS, "flatbush", "flatqueue", "robust-predicates"]);
});

test("a policy that names a library loads what that needs", async () => {
  expect(await packagesLoadedBy("graphql.analyzeQuery(resource).depth == 1")).toEqual([...ALWAYS, "graphql"]);
});
