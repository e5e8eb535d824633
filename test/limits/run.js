// npm run limits [-- PATTERN]: tries the stated limits, or those whose names match, and prints what each cost.
import { allTrials } from "./catalogue.js";
import { tryUnderCaps } from "./under-caps.js";

const wanted = new RegExp(process.argv[2] ?? "", "i");
const chosen = (await allTrials()).filter(({ trial }) => wanted.test(trial.name));
const row = (name, ...cells) => console.log(name.padEnd(52) + cells.map((cell) => cell.padStart(12)).join(""));
const seconds = (attempts) =>
  attempts.length ? `${(Math.max(...attempts.map(({ ms }) => ms)) / 1000).toFixed(2)} s` : "";

row("Limit", "Accepted in", "Refused in", "Memory");
let failed = 0;
for (const { module, trial } of chosen) {
  const { attempts, residentMb, faults } = await tryUnderCaps(module, trial);
  const accepted = attempts.filter(({ refusal }) => refusal === undefined);
  const refused = attempts.filter(({ refusal }) => refusal !== undefined);
  row(
    trial.name + (trial.large ? " (large)" : ""),
    seconds(accepted),
    seconds(refused),
    `${Math.round(residentMb)} MB`,
  );
  for (const fault of faults) console.log(`  FAILED: ${fault}`);
  if (faults.length > 0) failed++;
}
console.log(`${chosen.length - failed} of ${chosen.length} held`);
process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
