import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";

const INSTALL_TIMEOUT_MS = 600_000;

const checkout = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => manifest.name + path.slice(1));

const POLICY = `policy "open inside the yard"
permit
  action == "open";
  geo.contains({"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]]}, resource);
`;
const INSIDE = JSON.stringify({ type: "Point", coordinates: [1, 1] });
const OUTSIDE = JSON.stringify({ type: "Point", coordinates: [3, 1] });

const PROGRAM = `import { createPdp } from "geosapl";
const pdp = await createPdp({ directory: "policies" });
for (const resource of [${INSIDE}, ${OUTSIDE}]) {
  const { decision } = await pdp.decideOnce({ subject: "alice", action: "open", resource });
  console.log(decision);
}
await pdp.close();
`;

const LOG_IMPORTS = `import { writeSync } from "node:fs";
export function resolve(specifier, context, next) {
  writeSync(1, specifier + "\\n");
  return next(specifier, context);
}
`;

// The hook sees only `import`; the cache shows what came by `require`.
const LIST_LOADED = `import { createRequire, register } from "node:module";
register("./log-imports.js", import.meta.url);
await import("geosapl");
console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n"));
`;

/** A user's environment: no tool of the checkout on the PATH, and no git repository named by a hook. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_PATH$|GIT_(DIR|INDEX|WORK))/.test(name)),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.startsWith(join(checkout, "node_modules")))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (cause) {
    // tsc reports on standard output, which the error's message leaves out.
    throw new Error(`${cause.message}\n${cause.stdout}`, { cause });
  }
}

let scratch: string;
let repository: string;

// The working tree is committed to a repository of its own, so that the checkout and its dist/ are left alone.
beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), "geosapl-install-"));
  repository = join(scratch, "repository");
  const git = (...args: string[]) => run(checkout, "git", `--git-dir=${repository}`, "--work-tree=.", ...args);
  await run(scratch, "git", "init", "--bare", repository);
  await git("add", "--all");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  await git(...author, "commit", "--no-verify", "--no-gpg-sign", "--message=Snapshot");
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function packFreshClone() {
  const clone = join(scratch, "clone");
  await run(scratch, "git", "clone", repository, clone);
  const tarball = await run(clone, "npm", "pack", "--silent");
  return join(clone, tarball.trim());
}

describe.each([
  { source: "npm pack in a fresh clone", locate: packFreshClone },
  { source: "a git URL", locate: async () => `git+${pathToFileURL(repository).href}` },
])("installed from $source", ({ locate }) => {
  let app: string;

  beforeAll(async () => {
    app = mkdtempSync(join(scratch, "app-"));
    mkdirSync(join(app, "policies"));
    writeFileSync(join(app, "policies/yard.sapl"), POLICY);
    writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module" }));
    await run(app, "npm", "install", await locate(), `@types/node@${manifest.devDependencies["@types/node"]}`);
  }, INSTALL_TIMEOUT_MS);

  it("decides from the command", async () => {
    const command = join(app, "node_modules/.bin/geosapl");
    const decide = async (position: string) =>
      JSON.parse(
        await run(app, command, "decide-once", "--dir", "policies", "-s", "alice", "-a", "open", "-r", position),
      );
    expect(await decide(INSIDE)).toEqual({ decision: "PERMIT" });
    expect(await decide(OUTSIDE)).toEqual({ decision: "DENY" });
  });

  it("serves the console's page, with all that it loads and the licences of that", async () => {
    const args = ["console", "--dir", "policies", "--port", "0"];
    const server = spawn(join(app, "node_modules/.bin/geosapl"), args, { cwd: app, env });
    onTestFinished(() => void server.kill("SIGKILL"));
    const [url] = /http:\S+/.exec(String(await once(server.stdout, "data")))!;
    const get = async (path: string) => {
      const response = await fetch(new URL(path, url));
      expect(response.status, path).toBe(200);
      return response.text();
    };
    const linked = [...(await get("")).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
    expect(linked).toEqual(expect.arrayContaining(["page.js", "page.css"]));
    await Promise.all(linked.map(get));
    expect(await get("countries.json")).toContain('"Switzerland"');
    expect(await get("licences.txt")).toMatch(/== @codemirror\/view[^]*== leaflet[^]*== world-atlas/);
  });

  it("decides from the library", async () => {
    writeFileSync(join(app, "decide.js"), PROGRAM);
    expect(await run(app, process.execPath, "decide.js")).toBe("PERMIT\nDENY\n");
  });

  it.each(entries)("loads %s", async (entry) => {
    const program = `console.log(Object.keys(await import("${entry}")).length)`;
    expect(Number(await run(app, process.execPath, "--input-type=module", "--eval", program))).toBeGreaterThan(0);
  });

  it("loads no heavy dependency on import", async () => {
    writeFileSync(join(app, "log-imports.js"), LOG_IMPORTS);
    writeFileSync(join(app, "list-loaded.js"), LIST_LOADED);
    const loaded = (await run(app, process.execPath, "list-loaded.js")).split("\n");
    expect(loaded).toContain("geosapl");
    expect(loaded.filter((name) => /(^|node_modules.)(ajv|jsts|mqtt)\b/.test(name))).toEqual([]);
  });

  it("has types that pass a strict check, for every entry", async () => {
    const imports = entries.map((entry, index) => `export * as entry${index} from "${entry}";\n`).join("");
    const misuse = "// @ts-expect-error: this would pass if the types had decayed to any\npdp.decideOnce(42);\n";
    writeFileSync(join(app, "typed.ts"), imports + PROGRAM + misuse);
    const tsc = join(checkout, "node_modules/typescript/bin/tsc");
    const flags = "--noEmit --strict --module nodenext --target es2023 --lib es2023 --types node --skipLibCheck false";
    expect(await run(app, process.execPath, tsc, ...flags.split(" "), "typed.ts")).toBe("");
  });
});
