// Makes a fresh clone ready with only Node and npm: installs the locked dependencies if they changed, and builds.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", "inherit", "inherit"] });
  if (status !== 0) {
    console.error(`set-up failed: ${command}`);
    process.exit(status ?? 1);
  }
}

const read = (path) => readFileSync(path, "utf8");

// pnpm keeps a copy of the lock file that it last installed.
const INSTALLED_LOCK = "node_modules/.pnpm/lock.yaml";

if (!existsSync(INSTALLED_LOCK) || read(INSTALLED_LOCK) !== read("pnpm-lock.yaml")) {
  const { packageManager } = JSON.parse(read("package.json"));
  const flags = "--frozen-lockfile --ignore-scripts --prod=false --config.confirm-modules-purge=false";
  run(`npm exec --yes -- ${packageManager} install ${flags}`);
}
run("npm run --silent build");
