import { CodedError, type Data, type Host, isObject, type JsonObject, type LazyLibrary } from "@geosapl/engine";
import { type Library, readOptions, stringifyJson } from "@geosapl/engine";
import {
  type Device,
  idText,
  loadLocationLibrary,
  type PositionContext,
  type PositionSource,
  readDevice,
  REPORTED,
  report,
  Tracker,
} from "@geosapl/location";
import { readAddress } from "../http/address.ts";
import { httpLibrary } from "../http/library.ts";
import { httpSource } from "../http/position-source.ts";
import { withBuiltIn } from "../location.ts";
import { mqttLibrary } from "../mqtt/library.ts";
import { mqttSource } from "../mqtt/position-source.ts";
import { hasWildcard, matcherOf } from "../mqtt/topics.ts";
import { traccarSource } from "../traccar/position-source.ts";
import { Readings } from "./readings.ts";
import { ScriptedServer } from "./server.ts";
import { keyOfBroker, keyOfEndpoint, keyOfOwn, keyOfTraccar } from "./transports.ts";
import { scriptedHttp, scriptedMqtt, scriptedSource, scriptedTraccar } from "./transports.ts";

interface Place {
  /** Undefined for a device that the application reports. */
  readonly server: string | undefined;
  readonly address: string;
  readonly matches?: ((address: string) => boolean) | undefined;
}

/** Plays the part of devices and their servers for the real attributes, in tests, replays and the console's sandbox. */
export class Script {
  readonly readings = new Readings();
  /** They hide the information points that use the network. Their settings are not checked, for lack of secrets. */
  readonly libraries: readonly (Library | LazyLibrary)[];
  /** Those that the readers will have. A user's source may need them to tell where a device is. */
  caller: Pick<PositionContext, "secrets" | "subscriptionSecrets"> = { secrets: {}, subscriptionSecrets: {} };
  readonly #servers = new Map<string, ScriptedServer>();
  readonly #serverAt = (key: string): ScriptedServer =>
    this.#servers.get(key) ?? this.#servers.set(key, new ScriptedServer()).get(key)!;
  readonly #mqtt = scriptedMqtt(this.#serverAt);
  readonly #traccar = scriptedTraccar(this.#serverAt);
  readonly #sources: readonly PositionSource[];
  readonly #own: readonly PositionSource[];
  #stage: { readonly host: Host; readonly variables: JsonObject } | undefined;

  constructor(own: readonly PositionSource[]) {
    const serverAt = this.#serverAt;
    const builtIn = [
      mqttSource(this.#mqtt),
      traccarSource(this.#traccar),
      httpSource(scriptedHttp(serverAt, "undefined")),
    ];
    this.#own = own.map((source) => scriptedSource(source, serverAt));
    this.#sources = withBuiltIn(this.#own, builtIn);
    const loadTraccar = async (): Promise<Library> =>
      (await import("../traccar/library.ts")).traccarLibrary(this.#traccar);
    this.libraries = [
      this.readings.watching(httpLibrary(scriptedHttp(serverAt, "error"))),
      this.readings.watching(mqttLibrary(this.#mqtt)),
      { name: "traccar", load: async () => this.readings.watching(await loadTraccar()) },
      { name: "location", load: async () => this.readings.watching(await loadLocationLibrary(this.#sources)) },
    ];
  }

  /** Call it before the first step, with the PDP that is played to. */
  begin(host: Host, variables: JsonObject): void {
    this.#stage = { host, variables };
  }

  /** Whether what `sender` reports gets to a reader of `device`. */
  reaches(sender: JsonObject, device: JsonObject): boolean {
    try {
      const [from, to] = [sender, device].map((each) => this.#placeOf(readDevice(each, this.#sources))) as [
        Place,
        Place,
      ];
      const isPicked = device.id === undefined || idText(device.id) === idText(sender.id);
      return from.server === to.server && (to.matches?.(from.address) ?? to.address === from.address) && isPicked;
    } catch {
      return false;
    }
  }

  /** The device sends a payload. One that has no time is dated by the clock. Throws if there is no such device. */
  report(device: JsonObject, payload: Data): void {
    this.senderFor(device)(payload);
  }

  /** `report` for one device, which is checked once. Its `id`, if it has one, is written into each payload. */
  senderFor(written: JsonObject): (payload: Data) => void {
    const { host } = this.#stage!;
    const device = readDevice(written, this.#sources);
    const { server, address, matches } = this.#placeOf(device);
    if (matches) throw new Error("a device is one device: its topic must not hold the wildcards + or #");
    if (server === undefined) return (payload) => void report(host.service(Tracker), address, payload);
    const id = device.fields?.id ? undefined : written.id;
    const sender = stringifyJson([address, device.id ?? null]);
    return (sent) => {
      const payload = id !== undefined && isObject(sent) ? { ...sent, deviceId: id } : sent;
      // In one batch, so that no decision mixes the new `location` with the old raw payload.
      host.batch(() => this.#serverAt(server).send(sender, { address, payload, sentAt: host.clock.now() }));
    };
  }

  /** The device's broker, server or endpoint goes down, for all of its devices. */
  down(device: JsonObject): void {
    const server = this.#serverOf(device);
    this.#stage!.host.batch(() => server.down(new CodedError("SOURCE_LOST", "the source is down")));
  }

  up(device: JsonObject): void {
    const server = this.#serverOf(device);
    this.#stage!.host.batch(() => server.up());
  }

  /** Equal for devices that go down together. Undefined for one that the application reports, which has no source. */
  sourceOf(device: JsonObject): string | undefined {
    return this.#placeOf(readDevice(device, this.#sources)).server;
  }

  #serverOf(device: JsonObject): ScriptedServer {
    const key = this.sourceOf(device);
    if (key === undefined)
      throw new Error("the application reports this device, so it has no source that could go down");
    return this.#serverAt(key);
  }

  #placeOf({ written, source }: Device): Place {
    if (!source) return { server: undefined, address: idText(written[REPORTED])! };
    const { host, variables } = this.#stage!;
    const context = {
      ...host,
      variables,
      ...this.caller,
      options: readOptions({}, {}).options,
      constant: written,
    };
    if (this.#own.includes(source)) {
      const route = source.route(written, context);
      return { ...route, server: keyOfOwn(source, written, route) };
    }
    const { mqtt, traccar, http, broker, server } = written;
    if (typeof mqtt === "string") {
      const matches = hasWildcard(mqtt) ? matcherOf(mqtt) : undefined;
      return { server: keyOfBroker(this.#mqtt.brokers(context, broker, broker)[0]!), address: mqtt, matches };
    }
    if (isObject(http)) return { server: keyOfEndpoint(readAddress(http, http)), address: "" };
    return { server: keyOfTraccar(this.#traccar.server(context, server, server)), address: idText(traccar)! };
  }
}
