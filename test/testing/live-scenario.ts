import { isError, VirtualClock } from "@geosapl/engine";
import { onTestFinished, vi } from "vitest";
import { openPdp } from "../support/pdp.ts";
import { liveBroker, liveTraccar } from "./live-servers.ts";

const KINDS = [
  { kind: "mqtt", variable: "mqttPipConfig", start: liveBroker },
  { kind: "traccar", variable: "TRACCAR_CONFIG", start: liveTraccar },
];
/** Short enough for a socket's ping to be answered in time. */
const SLICE_MS = 2000;
/** No source pauses longer before it tries again. */
export const RECONNECT_MS = 5000;

export const until = (isDone) => vi.waitUntil(isDone, { timeout: 20_000, interval: 2 });

/** A real PDP on a virtual clock, whose servers do what a scenario's devices and mocks say. */
export async function openLive(content, { given }, startMs) {
  const clock = new VirtualClock(startMs);
  const config = structuredClone(content.config.value);
  const documents = content.documents.map(({ text }) => text);
  const servers = new Map();
  for (const { kind, variable, start } of KINDS.filter(({ variable }) => config.variables[variable])) {
    const server = { ...(await start(clock)), isUp: true, marks: 0, seen: undefined, onSeen: () => undefined };
    onTestFinished(() => server.down());
    servers.set(kind, server);
    Object.assign(config.variables[variable], server.settings);
    documents.push(`policy "${kind} marker" permit action == "${kind} marker"; obligation ${server.marker}`);
    await server.mark(0);
  }
  const pdp = await openPdp({ documents, config, fences: Object.fromEntries(content.fences), clock });
  for (const [kind, server] of servers) {
    pdp.decide({ subject: "", action: `${kind} marker`, resource: {} }).subscribe(({ obligations }) => {
      server.seen = obligations?.[0];
      server.onSeen();
    });
  }
  await pdp.ready();

  /** Resolves when the PDP has read all that was sent, and has noticed each outage. */
  async function settle() {
    for (const server of servers.values()) {
      const wanted = server.isUp ? ++server.marks : undefined;
      if (server.isUp) await server.mark(wanted);
      while (server.seen !== wanted) await new Promise((resolve) => (server.onSeen = resolve));
    }
  }

  function serverOf(kind) {
    if (!servers.has(kind)) throw new Error(`there is no live server for ${kind}: add one to live-servers.ts`);
    return servers.get(kind);
  }
  const kindOf = (device) => KINDS.find(({ kind }) => kind in device)?.kind ?? JSON.stringify(device);

  async function setUp(server, isUp) {
    if (server.isUp === isUp) return;
    server.isUp = isUp;
    await (isUp ? server.up() : server.down());
    // In one leap, so that the connection is made at its end, whenever the attempt began.
    if (isUp) clock.advance(RECONNECT_MS);
  }

  /** A mock's value is put on its server, and its error is that server's outage. */
  async function emit({ name, entity }, value) {
    const server = serverOf(name.split(".")[0]);
    if (isError(value)) return setUp(server, false);
    if (!server.attributes[name] || entity?.kind !== "equal" || !server.isUp)
      throw new Error(`this mock of ${name} cannot be played on a live server`);
    return server.attributes[name](entity.value, value);
  }

  async function take(step) {
    const { kind, device } = step;
    if (kind === "wait") {
      for (let leftMs = step.durationMs; leftMs > 0; leftMs -= SLICE_MS) {
        clock.advance(Math.min(SLICE_MS, leftMs));
        await settle();
      }
    } else if (kind === "emit") await emit(given.attributes.find(({ id }) => id === step.id).call, step.value);
    else if (kind !== "report") await setUp(serverOf(kindOf(device)), kind === "up");
    else if ("device" in device) pdp.report(device.device, step.payload);
    else await serverOf(kindOf(device)).report(device, step.payload);
    await settle();
  }

  if (given.functions.length > 0) throw new Error("a live PDP has no mocked functions");
  for (const { call, initial } of given.attributes) if (initial) await emit(call, initial.value);
  await settle();
  return { pdp, take, settle };
}
