import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createPdp, defineAttribute, defineLibrary, param, type PdpOptions, type WatchContext } from "@geosapl/pdp";
import { onTestFinished } from "vitest";

export const ANYONE = { subject: "anyone", action: "open", resource: "door" };

/** A PDP that is closed when the test ends, with the lines that it logged. */
export async function openPdp(options: PdpOptions) {
  const logged: string[] = [];
  const log = (line: string) => void logged.push(line);
  const pdp = await createPdp({ logger: { info: () => undefined, warn: log, error: log }, ...options });
  onTestFinished(() => pdp.close());
  return Object.assign(pdp, { logged });
}

/** A temporary folder with these files, which is removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(tmpdir(), "geosapl-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** The information point `name.<sensor.value>`, steered by the test. A new source starts with the last value set. */
export function sensors() {
  const open = new Map<WatchContext, string>();
  const values = new Map<string, unknown>();
  const state = { starts: 0 };
  const value = defineAttribute({
    name: "value",
    entity: param.text("name"),
    watch(context, name) {
      state.starts++;
      open.set(context, name);
      if (values.has(name)) context.emit(values.get(name));
      return () => void open.delete(context);
    },
  });
  const each = (name: string) => [...open].filter(([, other]) => other === name).map(([context]) => context);
  return Object.assign(state, {
    library: defineLibrary({ name: "sensor", attributes: [value] }),
    open: () => [...open.values()].sort(),
    set(name: string, next: unknown) {
      values.set(name, next);
      for (const context of each(name)) context.emit(next);
    },
    fail(name: string, message: string) {
      values.delete(name);
      for (const context of each(name)) context.fail(new Error(message));
    },
  });
}

/** Subscribes, and gives the growing list of verdicts once the listener is attached. */
export async function verdictsOf(stream: { subscribe(listener: (value: { decision: string }) => void): unknown }) {
  const verdicts: string[] = [];
  stream.subscribe(({ decision }) => void verdicts.push(decision));
  await Promise.resolve();
  return verdicts;
}

/** A polygon of so many vertices, 0.01 degrees round 8 E, 47 N. */
export function circle(vertices: number) {
  const turns = Array.from({ length: vertices + 1 }, (_, index) => (2 * Math.PI * (index % vertices)) / vertices);
  return { type: "Polygon", coordinates: [turns.map((turn) => [8 + Math.cos(turn) / 100, 47 + Math.sin(turn) / 100])] };
}
