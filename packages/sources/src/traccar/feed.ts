import { type AttributeContext, type Cancel, type Data, describeType } from "@geosapl/engine";
import { TraccarPool } from "./pool.ts";
import { resolveServer } from "./servers.ts";

/**
 * Follows one device's positions, in Traccar's schema. It retries by itself, gives the latest position again after each
 * outage, and gives `undefined` for a device that never reported. The listener may be called before this returns.
 * Throws for a bad id or configuration.
 */
export function followTraccar(
  context: AttributeContext,
  deviceId: Data,
  server: Data,
  constantServer: Data,
  listener: { value(position: Data): void; down(cause: Error): void },
): Cancel {
  const id = readId(deviceId);
  const { link, intervalMs } = resolveServer(context, server, constantServer);
  return context.service(TraccarPool).use(link, ({ positions }) => positions.follow(id, intervalMs, listener));
}

/** Traccar answers an id of 0 or less with the positions of all devices. */
export function readId(value: Data): number {
  const id = typeof value === "string" && /^[1-9]\d*$/.test(value) ? Number(value) : value;
  if (typeof id === "number" && Number.isSafeInteger(id) && id > 0) return id;
  const given = typeof value === "string" || typeof value === "number" ? "" : `, got ${describeType(value)}`;
  throw new Error(`a Traccar id must be a positive whole number, as a number or in digits${given}`);
}
