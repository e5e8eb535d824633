// Makes a clone ready with only Node and npm: installs the locked dependencies if need be, and builds dist/.
// It is also the `prepare` script, so npm runs it on `npm install`, on `npm pack` and when installing from a git URL.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Each package manager keeps a record of what it last installed.
const PNPM_RECORD = "node_modules/.pnpm/lock.yaml";
const NPM_RECORD = "node_modules/.package-lock.json";

// Flags of the npm command that started us reach us as variables, and these are not meant for our own install.
const CALLERS_FLAGS = /^npm_config_(dry_run|global|location|json|loglevel|package|call)$/i;

const read = (path) => readFileSync(path, "utf8");
const manifest = JSON.parse(read("package.json"));

function run(command) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CALLERS_FLAGS.test(name)));
  // Standard output belongs to the caller: the name of the tarball, the demo's log.
  const { status } = spawnSync(command, { shell: true, env, stdio: ["ignore", process.stderr, process.stderr] });
  if (status !== 0) {
    console.error(`set-up failed: ${command}`);
    process.exit(status ?? 1);
  }
}

function isInstalled() {
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (!names.every((name) => existsSync(`node_modules/${name}`))) return false;
  // What a package manager has just laid out is not replaced under its feet.
  if (process.env.npm_lifecycle_event === "prepare") return true;
  if (existsSync(PNPM_RECORD)) return read(PNPM_RECORD) === read("pnpm-lock.yaml");
  return existsSync(NPM_RECORD) && statSync(NPM_RECORD).mtimeMs >= statSync("package.json").mtimeMs;
}

// From a git URL, `npm install --global` links to a temporary clone, deletes that clone, and reports success.
const { _PACOTE_NO_PREPARE_: fromGit, npm_config_global: isGlobal, npm_config_install_links: copies } = process.env;
if (fromGit && isGlobal === "true" && copies !== "true") {
  console.error("To install geosapl globally from a git URL, add a flag: npm install --global --install-links URL");
  process.exit(1);
}

if (!isInstalled()) {
  const flags = "--frozen-lockfile --ignore-scripts --prod=false --config.confirm-modules-purge=false";
  run(`npm exec --yes -- ${manifest.packageManager} install ${flags}`);
}

// Called directly, since its command prints a banner on every run.
const { build } = await import("tsdown");
await build({ logLevel: "warn" });
