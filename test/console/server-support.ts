import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { startConsole } from "@geosapl/console";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { ROOT } from "../support/cli.ts";
import { folderWith } from "../support/pdp.ts";

export const INSIDE = [11.5005, 48.1005];
export const OUTSIDE = [11.51, 48.1005];
export const YARD = JSON.stringify({
  type: "Polygon",
  coordinates: [
    [
      [11.5, 48.1],
      [11.501, 48.1],
      [11.501, 48.101],
      [11.5, 48.101],
      [11.5, 48.1],
    ],
  ],
});
export const DOOR = 'policy "door" permit {"mqtt": "phones/" + subject}.<location.inside(fences.yard)>;';
export const ANA = { subject: "ana", action: "open", resource: "door" };

export const yardWith = (files = {}) => folderWith({ "door.sapl": DOOR, "fences/yard.geojson": YARD, ...files });

export const shipped = (name) => join(ROOT, "policies", name);

export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** A console with a page of two files, closed when the test ends. */
export async function serve(directory, options = {}) {
  const pageDirectory = folderWith({ "index.html": "<meta content=__NONCE__>", "page.js": "1" });
  const logged = [];
  const log = (line) => void logged.push(line);
  const running = await startConsole({
    directory,
    pageDirectory,
    port: 0,
    logger: { info: log, warn: log, error: log },
    ...options,
  });
  onTestFinished(() => running.close());
  return Object.assign(running, { logged });
}

/** Unlike `fetch`, it sends the path and the headers as they are given. */
export async function call(url, path, { body, ...options } = {}) {
  const sent = request(url, { path, method: body === undefined ? "GET" : "POST", agent: false, ...options });
  const [response] = await once(sent.on("error", () => undefined).end(body), "response");
  const text = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, text, json: () => JSON.parse(text) };
}

export function dial(url, session = "one", options = {}) {
  const socket = new WebSocket(`${url.replace("http", "ws")}socket?session=${session}`, options);
  onTestFinished(() => socket.on("error", () => undefined).terminate());
  return socket;
}

/** What a page does and hears. */
export async function connect(url, session = "one") {
  const socket = dial(url, session);
  const notices = [];
  socket.on("message", (text) => notices.push(JSON.parse(text)));
  const all = (type) => notices.filter((notice) => notice.type === type);
  const last = (type) => all(type).at(-1);
  const until = async (isDone) => {
    while (!isDone()) await once(socket, "message");
  };
  await until(() => last("state"));

  const page = {
    socket,
    notices,
    last,
    get state() {
      return last("state");
    },
    get decision() {
      return page.state.explanation?.decision;
    },
    get device() {
      return page.state.devices[0];
    },
    /** Gives the message of its refusal, once the state after it has come. */
    async send(message) {
      const from = notices.length;
      socket.send(JSON.stringify(message));
      // Requests are answered in order, so the refusal of this one marks the end of the other.
      socket.send('{"type":"signal"}');
      const isMark = (notice) => notice.request === "signal" && notice.message === "device must be a string";
      const since = () => notices.slice(from);
      await until(() => since().some(isMark) && notices.at(-1).type === "state");
      return since().find((notice) => notice.type === "refusal" && !isMark(notice))?.message;
    },
    async do(message) {
      expect(await page.send(message)).toBeUndefined();
    },
    ask: (subscription = ANA, mode = "sandbox") =>
      page.do({
        type: "ask",
        mode,
        subscription: typeof subscription === "string" ? subscription : JSON.stringify(subscription),
      }),
    move: (position, more = {}) => page.do({ type: "move", device: page.device.id, position, ...more }),
    signal: (signal) => page.do({ type: "signal", device: page.device.id, signal }),
    wait: (ms) => page.do({ type: "wait", ms }),
    async edit(file, text) {
      await page.do({ type: "edit", file, text });
      return last("edit");
    },
    replay: (body, query = "") => call(url, `/replay?name=track.csv&session=${session}${query}`, { body }),
  };
  return page;
}

export const open = async (directory) => connect((await serve(directory)).url);
