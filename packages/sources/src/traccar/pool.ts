import type { Cancel, Host, Service } from "@geosapl/engine";
import { Api } from "./api.ts";
import { Polls } from "./polls.ts";
import { Positions } from "./positions.ts";
import { Records } from "./records.ts";
import { type Link, resolveServer } from "./servers.ts";
import type { TraccarTransport } from "./transport.ts";

const MAX_SERVERS = 256;

export const networkTraccar: TraccarTransport = {
  server: resolveServer,
  followPosition: (host, { link, intervalMs }, id, listener) =>
    host.service(TraccarPool).use(link, ({ positions }) => positions.follow(id, intervalMs, listener)),
  use: (host, link, follow) => host.service(TraccarPool).use(link, follow),
};

/** What all readers of one server share. */
export class Connection {
  users = 0;
  readonly polls: Polls;
  readonly positions: Positions;
  readonly devices: Records;
  readonly geofences: Records;

  constructor(link: Link, host: Host) {
    const api = new Api(link, host);
    this.polls = new Polls(api, host);
    this.positions = new Positions(api, this.polls, host);
    this.devices = new Records("/api/devices", this.polls);
    this.geofences = new Records("/api/geofences", this.polls);
  }
}

/** The Traccar connections of one PDP: one for each server, open while anyone listens. */
export class TraccarPool implements Service {
  readonly #connections = new Map<string, Connection>();
  readonly #uses = new Set<Cancel>();

  constructor(private readonly host: Host) {}

  use(link: Link, follow: (connection: Connection) => Cancel): Cancel {
    const key = JSON.stringify(link);
    if (!this.#connections.has(key) && this.#connections.size >= MAX_SERVERS) {
      throw new Error(`${MAX_SERVERS} Traccar servers are in use: no more are connected`);
    }
    const connection = this.#connections.get(key) ?? new Connection(link, this.host);
    this.#connections.set(key, connection);
    connection.users++;
    const stop = follow(connection);
    const cancel = (): void => {
      if (!this.#uses.delete(cancel)) return;
      stop();
      if (--connection.users === 0) this.#connections.delete(key);
    };
    this.#uses.add(cancel);
    return cancel;
  }

  close(): void {
    for (const cancel of this.#uses) cancel();
  }
}
