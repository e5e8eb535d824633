import { type Json, type JsonObject, stringifyJson, type Subscription } from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import { type Content, openSandbox, type Sandbox, type SandboxOptions } from "@geosapl/pdp/internal";

/** Far enough for a policy that looks at the device only on one day of the month. */
const LOOK_AHEAD_MS = 32 * 24 * 3_600_000;

/** What a topic or endpoint that is no tracker says from start to end. */
export interface Retained {
  readonly device: JsonObject;
  readonly payload: Json;
}

export interface DevicesRead {
  readonly devices: readonly JsonObject[];
  /** The reason for the last decision, which tells why there are none. */
  readonly reason: string;
}

/**
 * The trackers that the policies have read so far: those of `location`, or else whatever `mqtt`, `traccar` and `http`
 * were asked for. A topic filter becomes a topic that it matches.
 */
export function devicesRead({ script }: Sandbox, retained: readonly Retained[] = []): JsonObject[] {
  const readings = script.readings.all.filter(
    ({ device }) => !retained.some((own) => script.reaches(own.device, device)),
  );
  const located = readings.filter(({ isRaw }) => !isRaw);
  return (located.length > 0 ? located : readings).map(({ device }) =>
    typeof device.mqtt === "string" ? { ...device, mqtt: device.mqtt.replace(/[+#]/g, "track") } : device,
  );
}

/** Runs the policies in a sandbox of its own, from `startMs` until they first read a tracker. */
export async function findDevices(
  content: Content,
  subscription: Subscription,
  startMs: number,
  retained: readonly Retained[] = [],
  {
    standIns,
    libraries,
    mostSteps = Infinity,
  }: Pick<SandboxOptions, "standIns" | "libraries"> & { mostSteps?: number } = {},
): Promise<DevicesRead> {
  const sandbox = await openSandbox(content, { startMs, standIns, libraries });
  const { engine, clock } = sandbox;
  try {
    for (const { device, payload } of retained) sandbox.script.report(device, payload);
    let reason = "there is no decision";
    engine.decideExplained(subscription).subscribe((explanation) => (reason = explanation.reason));
    // A stream calls its listener at once only after this turn.
    await Promise.resolve();
    for (let step = 0; step < mostSteps; step++) {
      if (devicesRead(sandbox, retained).length > 0 || clock.nextDueAt > startMs + LOOK_AHEAD_MS) break;
      clock.advanceTo(clock.nextDueAt);
    }
    return { devices: devicesRead(sandbox, retained), reason };
  } finally {
    await engine.close();
  }
}

/** A line for each device of which the tracker has rejected payloads. */
export function describeRejections({ tracker }: Sandbox): string[] {
  return [...tracker.devices()].flatMap(({ device, rejected }) => {
    const counts = Object.entries(rejected).map(([reason, count]) => `${count} as ${reason}`);
    return counts.length > 0 ? [`payloads of ${describeDevice(device)} were rejected: ${counts.join(", ")}`] : [];
  });
}

/** A device as JSON for a message, without the credentials that a policy may have written into it. */
export function describeDevice(device: JsonObject): string {
  return maskCredentials(stringifyJson(device));
}
