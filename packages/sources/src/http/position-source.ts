import { type Data, describeType, getKey, isObject, type Json, type JsonObject, stringifyJson } from "@geosapl/engine";
import type { PositionSource } from "@geosapl/location";
import { polledInto } from "../net/poll.ts";
import { VARIABLE } from "./configuration.ts";
import { type HttpTransport, planRequest } from "./plan.ts";

const NAMES_A_CREDENTIAL = /pass|pwd|secret|token|auth|cookie|session|key|sig|code|credential/i;

const masked = ([name, value]: [string, Json]): [string, Json] => [name, NAMES_A_CREDENTIAL.test(name) ? "***" : value];
const maskedInQuery = (pair: string, before: string, name: string): string =>
  NAMES_A_CREDENTIAL.test(name) ? `${before}${name}=***` : pair;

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
      // The address tells devices apart. The headers are left out, since they mostly hold credentials.
      const { baseUrl, path, urlParameters } = http as JsonObject;
      return {
        http: {
          baseUrl: typeof baseUrl === "string" ? baseUrl.replace(/([?&])([^=&]*)=[^&]*/g, maskedInQuery) : null,
          ...(path !== undefined && { path }),
          ...(isObject(urlParameters) && {
            urlParameters: Object.fromEntries(Object.entries(urlParameters).map(masked)),
          }),
        },
      };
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
      const reading = [settings.firstPageOnly, settings.eventNames, settings.subprotocols];
      const asked: Data[] = [plan.url.href, plan.body, settings.accept, ...reading, ...caller];
      return {
        address: "",
        server: stringifyJson(asked.map((part) => part ?? null)),
        connection: JSON.stringify(plan) + stringifyJson(getKey(context.variables, VARIABLE) ?? null),
        watch: (listener) => transport(context, plan, polledInto(listener)),
      };
    },
  };
}
