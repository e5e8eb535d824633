import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { fileURLToPath } from "node:url";
import { WebSocket } from "ws";
import { KIB, listed, MIB, PERMIT, write } from "../inputs.js";
import { ASK, CLI } from "../product.js";

const POLICY = `${PERMIT}{"mqtt": "truck"}.<location.inside(fences.yard)>;`;
const YARD = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))";
const START = 1_700_000_000;

/** A trial that acts on a console of its own. */
const onConsole = (act) => ({
  async input(size, folder) {
    write(folder, { "p.sapl": POLICY, "fences/yard.wkt": YARD });
    const args = [fileURLToPath(CLI), "console", "--dir", folder, "--port", "0"];
    const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
    const [printed] = await once(child.stdout, "data");
    return { child, closed: once(child, "close"), url: /http:\S+\//.exec(printed)[0], size };
  },
  async use({ child, closed, url, size }) {
    try {
      await act(url, size);
    } finally {
      child.kill();
      await closed;
    }
  },
});

/** Resolves with the first notice that fits. A refusal, or the end of the connection, is thrown. */
async function hear(socket, fits) {
  let closing;
  socket.once("close", (code, reason) => (closing = `closed with ${code} ${reason}`));
  for await (const [text] of on(socket, "message", { close: ["close"] })) {
    const notice = JSON.parse(text);
    if (notice.type === "refusal") throw new Error(notice.message);
    if (fits(notice)) return;
  }
  throw new Error(closing);
}

async function openPage(url, name = "one") {
  const socket = new WebSocket(`${url.replace("http", "ws")}socket?session=${name}`);
  await hear(socket, ({ type }) => type === "state");
  return socket;
}

async function ask(url, { characters = 0, bytes = 0 }) {
  const socket = await openPage(url);
  const subscription = `{${JSON.stringify(ASK)
    .slice(1)
    .padStart(characters - 1)}`;
  socket.send(JSON.stringify({ type: "ask", mode: "sandbox", subscription }).padEnd(bytes));
  await hear(socket, ({ explanation }) => explanation);
}

async function upload(url, body) {
  const { error } = await (await fetch(url, { method: "POST", body })).json();
  if (error) throw new Error(error);
}

const replaying = (row) =>
  onConsole(async (url, count) => {
    await ask(url, {});
    await upload(`${url}replay?name=a.csv&session=one`, [...listed("time,lon,lat\n", count, row, "\n", "\n")].join(""));
  });

export const trials = [
  {
    name: "Open pages of the console",
    within: 16,
    past: [17],
    refusal: /16 pages/,
    ...onConsole(async (url, count) => {
      for (let page = 0; page < count; page++) await openPage(url, `page-${page}`);
    }),
  },
  {
    name: "Bytes of a message to the console",
    within: 8 * MIB,
    past: [8 * MIB + 1],
    refusal: /closed with 1009/,
    ...onConsole((url, bytes) => ask(url, { bytes })),
  },
  {
    name: "Characters of a subscription in the console",
    within: 256 * KIB,
    past: [256 * KIB + 1, 7 * MIB],
    refusal: /262144 characters/,
    ...onConsole((url, characters) => ask(url, { characters })),
  },
  {
    name: "Bytes of an upload to the console",
    large: true,
    within: 64 * MIB,
    past: [64 * MIB + 1],
    refusal: /64 MiB/,
    ...onConsole((url, bytes) => upload(`${url}fence?name=a.wkt`, YARD.padEnd(bytes))),
  },
  {
    name: "Points of a track in the console",
    large: true,
    within: 1_000_000,
    past: [1_000_001, 3_000_000],
    refusal: /1000000 points/,
    ...replaying((n) => `${START + n},0.5,0.5`),
  },
  {
    name: "Changes of decision in the console's replay",
    within: 2000,
    past: [2002, 100_000],
    refusal: /2000 times/,
    ...replaying((n) => `${START + n},${n % 2 ? 2 : 0.5},0.5`),
  },
];
