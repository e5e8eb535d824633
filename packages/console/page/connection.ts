import type { Notice, Request } from "../src/protocol.ts";

const RETRY_MS = 1000;
/** The server sends a state every second. */
const SILENCE_MS = 4000;

export interface ConnectionListener {
  /** The server knows nothing of an earlier connection. */
  opened(): void;
  heard(notice: Notice): void;
  /** It is closed, or has fallen silent. The next notice ends this. `reason` is the server's, or empty. */
  lost(reason: string): void;
}

/** The socket to the console's server, opened again whenever it closes. */
export class Connection {
  readonly #listener: ConnectionListener;
  #socket: WebSocket | undefined;
  #session = "";
  #watchdog: number | undefined;

  constructor(listener: ConnectionListener) {
    this.#listener = listener;
  }

  open(): void {
    this.#session = crypto.randomUUID();
    const socket = (this.#socket = new WebSocket(`ws://${location.host}/socket?session=${this.#session}`));
    socket.addEventListener("open", () => this.#listener.opened());
    socket.addEventListener("message", ({ data }: MessageEvent<string>) => {
      window.clearTimeout(this.#watchdog);
      this.#watchdog = window.setTimeout(() => this.#listener.lost(""), SILENCE_MS);
      this.#listener.heard(JSON.parse(data) as Notice);
    });
    socket.addEventListener("close", ({ reason }) => {
      window.clearTimeout(this.#watchdog);
      this.#listener.lost(reason);
      window.setTimeout(() => this.open(), RETRY_MS);
    });
  }

  /** Dropped while there is no connection. */
  send(request: Request): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(request));
  }

  /** Rejects with the server's reason. */
  async upload<Answer>(path: string, file: File, options: Record<string, string> = {}): Promise<Answer> {
    const query = new URLSearchParams({ ...options, name: file.name, session: this.#session });
    const response = await fetch(`${path}?${query.toString()}`, { method: "POST", body: file }).catch(() => {
      throw new Error("The file could not be sent. Choose it again, and see that the console still runs.");
    });
    if (response.ok) return (await response.json()) as Answer;
    const refusal = (await response.json().catch(() => ({}))) as { error?: string };
    throw new Error(refusal.error ?? `The console answered with status ${response.status}.`);
  }
}
