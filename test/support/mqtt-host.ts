import { type Cancel, type Data, type JsonObject, VirtualClock, type WatchContext } from "@geosapl/engine";
import { expect, onTestFinished } from "vitest";
import { mqtt } from "../../packages/sources/src/mqtt/index.ts";
import { moveMqttPasswords } from "../../packages/sources/src/mqtt/passwords.ts";
import { MqttPool } from "../../packages/sources/src/mqtt/pool.ts";

export interface Watched {
  /** All that was emitted. An error stands as `error: ` and its message. */
  readonly values: unknown[];
  readonly stop: Cancel;
  /** Waits for the newest value to equal `expected`, or for an error that matches a RegExp. The clock stands still. */
  becomes(expected: unknown): Promise<void>;
  /** The same, while the clock runs fast. */
  recoversTo(expected: unknown): Promise<void>;
}

/** The settings of a broker on loopback. */
export const at = ({ port }, more = {}) => ({ brokerAddress: "127.0.0.1", brokerPort: port, ...more });

/** A broker that is stopped when the test ends. */
export async function started(starting) {
  const broker = await starting;
  onTestFinished(() => broker.stop());
  return broker;
}

/** Runs `mqtt.messages` as a PDP would, but on a virtual clock and with every emitted value in view. */
export function mqttHost(settings: JsonObject, givenSecrets: JsonObject = {}) {
  const { variables, secrets } = moveMqttPasswords({ mqttPipConfig: settings }, givenSecrets);
  const clock = new VirtualClock();
  const logged: string[] = [];
  const log = (line: string) => void logged.push(line);
  const host = {
    clock,
    logger: { info: log, warn: log, error: log },
    batch: (work: () => void) => work(),
    service: (type) => services.get(type) ?? services.set(type, new type(host)).get(type),
  };
  const services = new Map();
  const pool: MqttPool = host.service(MqttPool);
  const stops: Cancel[] = [];
  const close = async () => {
    for (const stop of stops) stop();
    await pool.close();
  };
  onTestFinished(close);

  const watch = (inputs: Data[], constants = inputs): Watched => {
    const values: unknown[] = [];
    const emit = (value: unknown) => void values.push(value instanceof Error ? `error: ${value.message}` : value);
    const context = { ...host, variables, secrets, constants, emit, emitOwned: emit } as unknown as WatchContext;
    const attribute = mqtt.attributes![0]!;
    if (!("watch" in attribute)) throw new Error("mqtt.messages is a stream");
    const parameters = [attribute.entity!, ...attribute.parameters!];
    const stop = attribute.watch(context, ...inputs.map((input, i) => parameters[i]!.read(input, true))) as Cancel;
    stops.push(stop);

    const wait = (expected: unknown, stepMs: number) =>
      expect
        .poll(() => (clock.advance(stepMs), values.slice(-1)))
        .toEqual([expected instanceof RegExp ? expect.stringMatching(expected) : expected]);
    return { values, stop, becomes: (expected) => wait(expected, 0), recoversTo: (expected) => wait(expected, 50) };
  };

  return { clock, logged, pool, watch, close };
}
