import { stringifyJson } from "@geosapl/engine";
import type { Decider, Subscription } from "@geosapl/engine";
import { messageOf, warn } from "./constraints.ts";
import { checkGuardOptions, Gate, type GuardOptions } from "./gate.ts";

type Message = Uint8Array | ArrayBuffer | Uint8Array[];

/** What is used of a WebSocket of the `ws` package. */
interface Socket {
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(data: string | Uint8Array): void;
  close(code: number, reason: string): void;
  on(event: "message", listener: (data: Message, isBinary: boolean) => void): unknown;
  on(event: "close" | "error", listener: () => void): unknown;
}

export interface SocketGuardOptions extends GuardOptions {
  /** Gets the messages that arrive under a PERMIT. All others are dropped. */
  readonly onMessage?: ((data: Message, isBinary: boolean) => unknown) | undefined;
  /** A client that has more than this yet to read is closed. 16 MiB by default. */
  readonly maxBufferedBytes?: number | undefined;
}

export interface GuardedSocket {
  /** Sends under a PERMIT, and drops otherwise. Tells whether it sent. */
  send(data: string | Uint8Array): boolean;
}

const OPEN = 1;
const CLOSE_CODE = { goingAway: 1001, policyViolation: 1008, tryAgainLater: 1013 };

/** Guards both directions of an open WebSocket, and closes it on a denial. */
export function guardSocket(
  pdp: Pick<Decider, "decide">,
  subscription: Subscription,
  socket: Socket,
  options: SocketGuardOptions = {},
): GuardedSocket {
  checkGuardOptions(options);
  const { onMessage, maxBufferedBytes = 16 * 2 ** 20 } = options;
  if (!(maxBufferedBytes > 0)) throw new TypeError("maxBufferedBytes must be a positive number");
  if (socket.readyState < OPEN) throw new TypeError("the socket is not open yet");
  if (socket.readyState > OPEN) return { send: () => false };

  const gate: Gate = new Gate(pdp, subscription, options, () => {
    if (!gate.hasEnded) return;
    // The hook may send a last message, or close with a code of its own. Nothing guarded passes meanwhile.
    if (gate.denial && gate.told) gate.told.then(close).catch((cause: unknown) => warn(options, messageOf(cause)));
    else close();
  });
  socket.on("close", () => gate.end());
  socket.on("error", () => gate.end());
  socket.on("message", (data, isBinary) => void deliver(data, isBinary));

  function close(): void {
    if (socket.readyState !== OPEN) return;
    if (gate.denial) socket.close(CLOSE_CODE.policyViolation, "Forbidden");
    else socket.close(CLOSE_CODE.goingAway, "");
  }

  async function deliver(data: Message, isBinary: boolean): Promise<void> {
    try {
      if (gate.grant) await onMessage?.(data, isBinary);
    } catch (cause) {
      warn(options, `onMessage failed: ${messageOf(cause)}`);
    }
  }

  return {
    send(data) {
      const { grant } = gate;
      if (!grant || socket.readyState !== OPEN) return false;
      if (socket.bufferedAmount > maxBufferedBytes) {
        socket.close(CLOSE_CODE.tryAgainLater, "Too slow");
        gate.end();
        return false;
      }
      socket.send(grant.replacement === undefined ? data : stringifyJson(grant.replacement));
      return true;
    },
  };
}
