import type { Cancel, Data } from "@geosapl/engine";

export interface Sent {
  readonly address: string;
  readonly payload: Data;
  readonly sentAt: number;
}

export interface ScriptListener {
  /** It is connected. `stored` holds the last payload of each device that it hears, oldest first. */
  up(stored: readonly Sent[]): void;
  message(sent: Sent): void;
  down(cause: Error): void;
}

interface Connection {
  readonly hears: (address: string) => boolean;
  readonly listener: ScriptListener;
}

/** A broker, Traccar server or endpoint that says what a script tells it to. Each call has its whole effect at once. */
export class ScriptedServer {
  readonly #connections = new Set<Connection>();
  readonly #stored = new Map<string, Sent>();
  #outage: Error | undefined;

  connect(matches: Connection["hears"], listener: ScriptListener): Cancel {
    // A replay sends to one address a million times.
    const heard = new Map<string, boolean>();
    const hears = (address: string): boolean =>
      heard.get(address) ?? heard.set(address, matches(address)).get(address)!;
    const connection = { hears, listener };
    this.#connections.add(connection);
    if (this.#outage) listener.down(this.#outage);
    else this.#raise(connection);
    return () => void this.#connections.delete(connection);
  }

  /** `sender` tells apart the devices of one address, so that the last payload of each is stored. */
  send(sender: string, sent: Sent): void {
    this.#stored.delete(sender);
    this.#stored.set(sender, sent);
    if (this.#outage) return;
    for (const { hears, listener } of [...this.#connections]) if (hears(sent.address)) listener.message(sent);
  }

  down(cause: Error): void {
    this.#outage = cause;
    for (const { listener } of [...this.#connections]) listener.down(cause);
  }

  up(): void {
    if (!this.#outage) return;
    this.#outage = undefined;
    for (const connection of [...this.#connections]) this.#raise(connection);
  }

  #raise({ hears, listener }: Connection): void {
    listener.up([...this.#stored.values()].filter(({ address }) => hears(address)));
  }
}
