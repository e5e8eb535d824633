// Usage: npm run bench -- [--write] [NAME...]. docs/performance.md has the method.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { chart, machine, table } from "./support/report.js";

const here = (path) => new URL(path, import.meta.url);
const known = readdirSync(here("rows")).map((file) => file.replace(/\.js$/, ""));
const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: "boolean" } } });

const unknown = positionals.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no benchmark ${unknown}; there are: ${known.join(", ")}`);
if (values.write && positionals.length > 0) throw new Error("--write records one whole run, so it takes no names");

/** Each in a process of its own, so that none inherits another's heap or compiled code. */
async function measure(name) {
  console.error(`${name}…`);
  const child = fork(here("support/child.js"), [name], { execArgv: ["--expose-gc"] });
  let rows;
  child.on("message", (message) => (rows = message));
  const [code] = await once(child, "close");
  if (code !== 0 || !rows) throw new Error(`the benchmark ${name} failed`);
  return rows;
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : known) rows.push(...(await measure(name)));
const report = `${table(rows)}\n\nMeasured on ${machine()}.`;
console.log(report);

if (values.write) {
  const { format, resolveConfig } = await import("prettier");
  const page = here("../docs/performance.md");
  const text = readFileSync(page, "utf8").replace(
    /(?<=<!-- results -->)[^]*(?=<!-- end -->)/,
    () => `\n\n${report}\n\n`,
  );
  writeFileSync(page, await format(text, { ...(await resolveConfig(page)), parser: "markdown" }));
  writeFileSync(here("../docs/performance.svg"), chart(rows));
}
