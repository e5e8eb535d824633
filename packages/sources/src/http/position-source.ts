import { type Data, describeType, getKey, isObject, type JsonObject, stringifyJson } from "@geosapl/engine";
import type { PositionSource } from "@geosapl/location";
import { polledInto } from "../net/poll.ts";
import { VARIABLE } from "./configuration.ts";
import { type HttpTransport, planRequest } from "./plan.ts";

/** `{"http": request}`: over a WebSocket if its URL is `ws` or `wss`, and otherwise with GET. */
export function httpSource(transport: HttpTransport): PositionSource {
  return {
    name: "http",
    variables: [VARIABLE],
    check({ http }) {
      if (!isObject(http))
        throw new Error(`http must be an object with a request's settings, got ${describeType(http)}`);
    },
    describe({ http }) {
      // Headers and parameters may hold credentials.
      const { baseUrl, path } = http as JsonObject;
      const address = typeof baseUrl === "string" ? baseUrl.replace(/[?#].*/s, "") : null;
      return { http: { baseUrl: address, ...(path !== undefined && { path }) } };
    },
    route(device, context) {
      const settings = device.http as JsonObject;
      const isSocket = typeof settings.baseUrl === "string" && /^wss?:/i.test(settings.baseUrl);
      const plan = planRequest(context, isSocket ? "websocket" : "get", settings, context.constant.http);
      // Whoever has other credentials may be refused, and so must not read this record. New secrets of the PDP keep it.
      const caller = [
        settings.headers,
        settings.secretsKey,
        plan.hasSecrets,
        getKey(context.subscriptionSecrets, "http"),
      ];
      const asked: Data[] = [plan.url.href, plan.body, settings.accept, ...caller];
      return {
        address: "",
        server: stringifyJson(asked.map((part) => part ?? null)),
        connection: JSON.stringify(plan) + stringifyJson(getKey(context.variables, VARIABLE) ?? null),
        watch: (listener) => transport(context, plan, polledInto(listener)),
      };
    },
  };
}
