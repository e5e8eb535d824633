// The position sources that ship with the package, on the network. Each loads its client when it first connects.
import { type Cancel, type Library, messageOf } from "@geosapl/engine";
import { loadLocationLibrary, type PositionSource } from "@geosapl/location";
import { checkSettings as checkHttp } from "./http/configuration.ts";
import { httpSource } from "./http/position-source.ts";
import { checkSettings as checkMqtt } from "./mqtt/check-settings.ts";
import { mqttSource } from "./mqtt/position-source.ts";
import { configuredBrokers } from "./mqtt/transport.ts";
import { checkSettings as checkTraccar } from "./traccar/check-settings.ts";
import { traccarSource } from "./traccar/position-source.ts";
import { resolveServer } from "./traccar/servers.ts";

const withMqtt = onceLoaded(() => import("./mqtt/pool.ts"));
const withTraccar = onceLoaded(() => import("./traccar/pool.ts"));
const withHttp = onceLoaded(() => import("./http/feeds.ts"));

const BUILT_IN: readonly PositionSource[] = [
  mqttSource({
    brokers: configuredBrokers,
    subscribe: (...call) => withMqtt(call[4], ({ networkMqtt }) => networkMqtt.subscribe(...call)),
  }),
  traccarSource({
    server: resolveServer,
    followPosition: (...call) => withTraccar(call[3], ({ networkTraccar }) => networkTraccar.followPosition(...call)),
  }),
  httpSource((...call) => withHttp(call[2], ({ networkHttp }) => networkHttp(...call))),
];

/** One of the user's hides a built-in source of its name. */
export function withBuiltIn(own: readonly PositionSource[], builtIn = BUILT_IN): PositionSource[] {
  return [...builtIn.filter(({ name }) => !own.some((source) => source.name === name)), ...own];
}

export async function loadLocation(own: readonly PositionSource[]): Promise<Library> {
  const library = await loadLocationLibrary(withBuiltIn(own));
  // A policy may reach a source through this library alone.
  const checks = [library.checkSettings, checkMqtt, checkTraccar, checkHttp];
  return {
    ...library,
    checkSettings: (variables, secrets) => checks.flatMap((check) => check?.(variables, secrets) ?? []),
  };
}

/** Starts something that needs a module, at once if it has been loaded. */
function onceLoaded<M>(
  load: () => Promise<M>,
): (listener: { down(cause: Error): void }, start: (module: M) => Cancel) => Cancel {
  let module: M | undefined;
  return (listener, start) => {
    if (module) return start(module);
    const waiting: { isWanted: boolean; cancel?: Cancel } = { isWanted: true };
    load()
      .then((loaded) => {
        module = loaded;
        if (waiting.isWanted) waiting.cancel = start(loaded);
      })
      .catch((cause: unknown) => listener.down(new Error(messageOf(cause))));
    return cancellerOf(waiting);
  };
}

/** Apart, so that the function that it returns does not hold what was needed to start. */
function cancellerOf(waiting: { isWanted: boolean; cancel?: Cancel }): Cancel {
  return () => {
    waiting.isWanted = false;
    waiting.cancel?.();
  };
}
