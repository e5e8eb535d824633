import { isObject } from "@geosapl/engine";
import type { PositionSource } from "@geosapl/location";
import { polledInto } from "../net/poll.ts";
import { readId } from "./id.ts";
import { readSettings, TRACCAR_VARIABLES } from "./settings.ts";
import type { TraccarTransport } from "./transport.ts";

/** `{"traccar": id}` */
export function traccarSource(transport: Omit<TraccarTransport, "use">): PositionSource {
  return {
    name: "traccar",
    keys: ["server"],
    variables: TRACCAR_VARIABLES,
    check({ traccar, id }) {
      if (id !== undefined) throw new Error('a Traccar device has no key "id": its number names it');
      try {
        readId(traccar);
      } catch {
        throw new Error("a Traccar id must be a positive integer");
      }
    },
    describe: ({ traccar, server }) => ({
      traccar: Number(traccar),
      ...(server !== undefined && { server: isObject(server) ? { baseUrl: server.baseUrl ?? null } : server }),
    }),
    route(device, context) {
      const id = readId(device.traccar);
      const server = transport.server(context, device.server, context.constant.server);
      const { name, link, intervalMs } = server;
      const isOneOfSeveral = name !== undefined && (readSettings(context.variables).servers?.length ?? 0) > 1;
      return {
        address: String(id),
        isOneDevice: true,
        // Only the configuration chooses the credentials, so new ones keep the records.
        server: JSON.stringify([name, link.baseUrl]),
        connection: JSON.stringify([link, intervalMs]),
        shownKeys: isOneOfSeveral && device.server === undefined ? { server: name } : undefined,
        watch: (listener) => transport.followPosition(context, server, id, polledInto(listener)),
      };
    },
  };
}
