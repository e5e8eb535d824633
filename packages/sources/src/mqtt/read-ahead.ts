// The broker drops what its socket will not take. So the socket is read into memory as fast as it fills, and the
// messages are worked off in slices, between which timers and other sockets have their turn.
import { performance } from "node:perf_hooks";
import type { MqttClient } from "mqtt";

const MOST_BYTES_AHEAD = 64 * 1024 * 1024;
const SLICE_MS = 4;

/** The least that the buffers at both ends of a connection hold. Linux gives one on loopback over 2 MiB. */
export function socketBufferBytes(isLoopback: boolean): number {
  return isLoopback && process.platform === "linux" ? 1024 * 1024 : 64 * 1024;
}

export interface ReadAheadListener {
  /** So much waited in the socket that its buffers may have been full. */
  onStuck(): void;
  /** So many bytes have arrived in all. */
  onArrival(bytes: number): void;
}

export function readAhead(client: MqttClient, bufferBytes: number, listener: ReadAheadListener): void {
  const { stream } = client;
  // Asking a stream for more than it holds is the one way to raise its high-water mark once it is made.
  stream.read(MOST_BYTES_AHEAD);
  let bytesHandedOn = 0;
  let bytesBeforeTurn = 0;
  let sliceEndsAt: number | undefined;
  let resume: (() => void) | undefined;

  const startSlice = (): void => {
    sliceEndsAt = performance.now() + SLICE_MS;
    setImmediate(endTurn);
  };
  const endTurn = (): void => {
    const bytes = bytesHandedOn + stream.readableLength;
    if (bytes - bytesBeforeTurn >= bufferBytes || stream.readableLength >= MOST_BYTES_AHEAD) listener.onStuck();
    listener.onArrival(bytes);
    bytesBeforeTurn = bytes;
    sliceEndsAt = undefined;
    const next = resume;
    resume = undefined;
    if (!next || stream.destroyed) return;
    startSlice();
    next();
  };

  stream.prependListener("data", (chunk: Buffer) => {
    bytesHandedOn += chunk.length;
    if (sliceEndsAt === undefined) startSlice();
  });
  // mqtt.js takes the next packet only after this has called back.
  client.handleMessage = (_packet, next) => {
    if (sliceEndsAt === undefined) startSlice();
    if (performance.now() < sliceEndsAt!) next();
    else resume = next;
  };
}
