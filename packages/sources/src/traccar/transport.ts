import type { AttributeContext, Cancel, Data, Host } from "@geosapl/engine";
import type { Listener } from "../net/poll.ts";
import type { Connection } from "./pool.ts";
import type { Link, Server } from "./servers.ts";

/** The parts of a connection that are polled. */
export type Polled = { readonly [Part in "polls" | "devices" | "geofences"]: Pick<Connection[Part], "follow"> };

/** What lies between the Traccar attributes and a server: the network, or a test's script. */
export interface TraccarTransport {
  /** The server that an argument means. `constant` is its part that no subscription can influence. */
  readonly server: (context: Pick<AttributeContext, "variables" | "secrets">, argument: Data, constant: Data) => Server;
  /**
   * Follows one device's positions, in Traccar's schema. It retries by itself, gives the latest position again after
   * each outage, and gives `undefined` for a device that never reported. The listener may be called before this returns.
   */
  readonly followPosition: (host: Host, server: Server, id: number, listener: Listener<Data>) => Cancel;
  readonly use: (host: Host, link: Link, follow: (connection: Polled) => Cancel) => Cancel;
}
