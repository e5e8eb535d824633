import { VirtualClock } from "@geosapl/engine";
import { definePositionSource, type PdpOptions } from "@geosapl/pdp";
import { Script } from "../../packages/sources/src/scripted/script.ts";
import { openPdp } from "./pdp.ts";

/** Libraries for `createPdp` whose brokers, Traccar servers and endpoints are played by `script`. */
export function scripted() {
  const script = new Script([]);
  const libraries = script.libraries.map((library) => {
    if (library.name !== "location") return library;
    const load = async () => {
      const location = await library.load();
      const onLoad = (host, variables, calls) => (
        script.begin(host, variables),
        location.onLoad(host, variables, calls)
      );
      return { ...location, onLoad };
    };
    return { name: "location", load };
  });
  return { script, libraries };
}

/** A PDP on a virtual clock and a script. */
export async function openScripted(options: PdpOptions) {
  const clock = new VirtualClock(Date.UTC(2026, 0));
  const { script, libraries } = scripted();
  return { clock, script, pdp: await openPdp({ libraries, clock, ...options }) };
}

/** The source of `{"radio": name}`, whose listeners the test calls itself. A name that ends in `*` is a filter. */
export function radio() {
  const listeners = new Map();
  const route = ({ radio: address }) => ({
    address,
    matches: address.endsWith("*") ? (name) => name.startsWith(address.slice(0, -1)) : undefined,
    connection: "",
    watch: (listener) => (listeners.set(address, listener), () => void listeners.delete(address)),
  });
  return { listeners, library: definePositionSource({ name: "radio", route }) };
}
