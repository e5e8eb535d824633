import { cpus, totalmem } from "node:os";
import { FASTER, isMissed, rounded } from "./row.js";

export function machine() {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${cpus().length} cores of ${cpus()[0].model.trim()}, ${memory} GiB, ${process.platform}, Node ${process.versions.node}`;
}

function goalOf({ atLeast, atMost }) {
  if (atLeast !== undefined) return `at least ${rounded(atLeast)}`;
  return atMost === undefined ? "" : `at most ${rounded(atMost)}`;
}

export function table(rows) {
  const lines = rows.map((row) => {
    const result = row.value === undefined ? "" : `${rounded(row.value)}${row.unit}`;
    return [row.work, row.ours, row.beside ?? "", result, goalOf(row) + (isMissed(row) ? ": **missed**" : "")];
  });
  const head = ["Work", "geosapl", "Beside", "Result", "Goal"];
  return [head, head.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const LEFT = 470;
const DECADE = 70;
const LINE = 28;

/** The rows that have a speed-up and a goal, as bars on a logarithmic scale. */
export function chart(all) {
  const rows = all.filter(({ unit, atLeast }) => unit === FASTER && atLeast !== undefined);
  const x = (factor) => Math.round(LEFT + DECADE * Math.log10(Math.max(1, factor)));
  const text = (at, y, anchor, content) =>
    `<text x="${at}" y="${y}" text-anchor="${anchor}">${content.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</text>`;
  const bottom = 40 + LINE * rows.length;
  const scale = [1, 10, 100, 1000, 10_000, 100_000].map(
    (factor) =>
      `<path d="M${x(factor)} 34V${bottom}" stroke="#dde"/>${text(x(factor), bottom + 16, "middle", `${rounded(factor)}×`)}`,
  );
  const bars = rows.map((row, index) => {
    const y = 40 + LINE * index;
    return [
      text(LEFT - 10, y + 14, "end", `${row.work} (${row.beside.split(":")[0]})`),
      `<rect x="${LEFT}" y="${y}" width="${x(row.value) - LEFT}" height="18" fill="${isMissed(row) ? "#d08a1d" : "#24788f"}"/>`,
      `<path d="M${x(row.atLeast)} ${y - 3}v24" stroke="#111" stroke-width="2"/>`,
      text(
        x(Math.max(row.value, row.atLeast)) + 6,
        y + 14,
        "start",
        `${rounded(row.value)}×${isMissed(row) ? ", missed" : ""}`,
      ),
    ].join("");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 920 ${bottom + 28}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 22, "start", "Times faster than the peer. The black mark is the goal."),
    ...scale,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
