import { type AttributeDefinition, type Cancel, type Data, defineAttribute, defineLibrary } from "@geosapl/engine";
import { isObject, type JsonObject, type Library, param, type WatchContext } from "@geosapl/engine";
import { VARIABLE } from "./configuration.ts";
import { type HttpTransport, planRequest, type Verb, VERBS } from "./plan.ts";

const requestSettings = param.object("requestSettings", "What to send, and how often.");

function bothForms(verb: Verb, transport: HttpTransport): AttributeDefinition[] {
  const watch = (context: WatchContext, settings: JsonObject, constant: Data): Cancel =>
    transport(context, planRequest(context, verb, settings, constant), {
      value: context.emitOwned,
      down: context.emit,
    });
  const description =
    verb === "websocket"
      ? "The latest message of a WebSocket. `body` is sent on each connection."
      : `The answer to a ${verb.toUpperCase()} request, polled, or the latest of its server-sent events.`;
  return [
    defineAttribute({
      name: verb,
      description,
      parameters: [requestSettings],
      watch: (context, settings) => watch(context, settings, context.constants[0]),
    }),
    defineAttribute({
      name: verb,
      description,
      entity: param.text("resourceUrl", "Takes the place of `baseUrl`."),
      parameters: [param.optional(requestSettings)],
      watch(context, baseUrl, settings) {
        const [fixedUrl = null, fixed] = context.constants;
        const constant = { ...(isObject(fixed) && fixed), baseUrl: fixedUrl };
        return watch(context, { ...settings, baseUrl }, constant);
      },
    }),
  ];
}

export function httpLibrary(transport: HttpTransport): Library {
  return defineLibrary({
    name: "http",
    description:
      "Answers of web servers: polled, as server-sent events or over a WebSocket. [HTTP](../http.md) has the settings.",
    attributes: VERBS.flatMap((verb) => bothForms(verb, transport)),
    variables: [VARIABLE],
  });
}
