import { randomBytes } from "node:crypto";
import { Socket } from "node:net";
import { type Cancel, type Clock, messageOf } from "@geosapl/engine";
import { connect, ErrorWithReasonCode, type IClientOptions, type MqttClient, type Packet, ReasonCodes } from "mqtt";
import { isLoopback } from "../net/origin.ts";
import { readTrustStore } from "../net/trust-store.ts";
import { BrokerQueue } from "./broker-queue.ts";
import type { Link } from "./brokers.ts";
import type { Message } from "./latest.ts";
import { BrokerLimits } from "./limits.ts";
import { LineBacklog } from "./line-backlog.ts";
import { decodePayload } from "./payload.ts";
import { readAhead, socketBufferBytes } from "./read-ahead.ts";
import type { Qos } from "./subscriptions.ts";

/** As CONNECT writes them: 4 is MQTT 3.1.1. */
export type ProtocolVersion = 4 | 5;

export interface Ending {
  readonly reason: string;
  /** The broker said that it does not speak this version, or hung up on CONNECT, as some do instead. */
  readonly version?: "refused" | "unanswered" | undefined;
  /** We ended it, because the broker may have dropped messages. */
  readonly isOverflow?: boolean;
}

export interface SessionEvents {
  connected(): void;
  /** `lifetimeMs` is what is left of the one that its publisher gave it. */
  message(message: Message, lifetimeMs: number | undefined): void;
  /** More retained messages have piled up than the broker keeps. Called at most once. */
  retainedOverflow(): void;
  /** Called once, and not after `close`. */
  ended(ending: Ending): void;
}

/** Takes the reason codes of the answer. */
type Request = (codes: readonly number[]) => void;

const ANSWER_TIMEOUT_MS = 10_000;
const USUAL_QUEUED_MESSAGES = 1000;
/** Mosquitto's default for MQTT 3.1.1, in which a client cannot ask for more. */
const USUAL_IN_FLIGHT = 20;
const MOST_IN_FLIGHT = 65_535;
const VERSION_REFUSALS = [0x01, 0x84];
const FIRST_FAILURE_CODE = 0x80;
const DISCONNECT = Buffer.from([0xe0, 0x00]);

// Silence is counted in ticks, so that a pause of our own event loop costs one tick and not the connection.
const TICKS_TO_PING = 2;
const TICKS_TO_GIVE_UP = 5;

/** One network connection, from CONNECT to its end. No request settles after the end. */
export class Session {
  readonly #client: MqttClient;
  readonly #closed: Promise<void>;
  #state: "connecting" | "connected" | "over" = "connecting";
  #isRefused = false;
  #silentTicks = 0;
  /** How many retained messages have come. */
  retainedCount = 0;
  /** Known once it is connected. */
  limits!: BrokerLimits;
  readonly #queue: BrokerQueue;
  readonly #line: LineBacklog;
  readonly #bufferBytes: number;
  /** For each ping that has no answer yet, in their order. */
  readonly #onPingAnswers: (() => void)[] = [];
  #hasRetainedOverflow = false;
  /** For how many ticks a ping has been unanswered. */
  #pingTicks = 0;
  #cancelTick: Cancel | undefined;
  #cancelDeadline: Cancel | undefined;
  /** The requests that mqtt.js has yet to give a packet id, and those that wait for their answer. */
  readonly #unsent: Request[] = [];
  readonly #unanswered = new Map<number | undefined, Request>();

  /** Throws if the trust store or the client's certificate cannot be read. */
  constructor(
    private readonly link: Link,
    version: ProtocolVersion,
    private readonly clock: Clock,
    private readonly events: SessionEvents,
  ) {
    const client = (this.#client = connect(clientOptions(link, version)));
    this.#closed = new Promise((resolve) => client.once("close", resolve));
    const maxQueued = link.limits.maxQueuedMessages ?? USUAL_QUEUED_MESSAGES;
    const onOverflow = (isRetained: boolean): void => this.#overflow(isRetained);
    const bufferBytes = (this.#bufferBytes = socketBufferBytes(isLoopback(link.endpoint.host)));
    const ping = (onAnswer: () => void): void => {
      this.#onPingAnswers.push(onAnswer);
      client.sendPing();
    };
    this.#line = new LineBacklog({ maxQueued, bufferBytes, ping, onOverflow });
    this.#queue = new BrokerQueue({
      maxQueued,
      maxInFlight: link.limits.maxInFlightMessages ?? (version === 4 ? USUAL_IN_FLIGHT : undefined),
      ping: () => ping(() => this.#queue.onPingAnswered()),
      onOverflow,
    });
    this.#expectAnswer("CONNECT");
    client.on("packetsend", ({ cmd, messageId }) => {
      if (cmd === "subscribe" || cmd === "unsubscribe") this.#unanswered.set(messageId, this.#unsent.shift()!);
    });
    client.on("connect", () => this.#connected());
    // Not "message", which holds QoS 2 back until PUBREL and so lets a newer message overtake it.
    client.on("packetreceive", (packet) => this.#receive(packet));
    client.on("error", (error) => this.#failed(error));
    // mqtt.js drops stream errors that have no code, such as a refused WebSocket upgrade.
    client.stream.on("error", (error: Error) => this.#failed(error));
    client.on("close", () => this.#end({ reason: "it closed the connection", version: this.#versionDoubt() }));
  }

  /**
   * `answered` gets, for each filter, why it was refused, or undefined if it was granted. It is called before the next
   * packet is read. The callback of mqtt.js comes only after the messages that arrived in one piece with the answer.
   */
  subscribe(filters: string[], qos: Qos, answered: (refusals: (string | undefined)[]) => void): Promise<void> {
    return new Promise((resolve) => {
      if (this.#state === "over") return;
      this.#expectAnswer("SUBSCRIBE");
      this.#unsent.push((codes) => {
        if (codes.length !== filters.length) {
          this.#end({ reason: `it answered a SUBSCRIBE of ${filters.length} topics with ${codes.length} codes` });
          return;
        }
        answered(codes.map((code) => (code >= FIRST_FAILURE_CODE ? describeCode(code) : undefined)));
        resolve();
      });
      this.#client.subscribe(filters, { qos: Math.min(qos, this.limits.maxQos) as Qos });
    });
  }

  unsubscribe(filters: string[]): Promise<void> {
    return new Promise((resolve) => {
      if (this.#state === "over") return;
      this.#expectAnswer("UNSUBSCRIBE");
      this.#unsent.push(() => resolve());
      this.#client.unsubscribe(filters);
    });
  }

  /** Calls back when all that the broker holds at this moment has come, and never after the end. */
  drain(done: () => void): void {
    if (this.#state === "connected") this.#queue.drain(done);
  }

  /** Resolves when the socket is gone. Waits for no answer, since the broker may hang. */
  close(): Promise<void> {
    if (this.#state === "over") return this.#closed;
    if (this.#state === "connected" && this.#client.stream.writable) this.#client.stream.write(DISCONNECT);
    this.#state = "over";
    this.#cancelTick?.();
    this.#cancelDeadline?.();
    this.#client.end(true);
    return this.#closed;
  }

  #connected(): void {
    if (this.#state !== "connecting") return;
    this.#state = "connected";
    this.#cancelDeadline?.();
    this.#watchSilence();
    readAhead(this.#client, this.#bufferBytes, {
      onStuck: () => this.#state === "connected" && this.#queue.onStuck(this.#bufferBytes),
      onArrival: (bytes) => this.#state === "connected" && this.#line.onArrival(bytes),
    });
    // An acknowledgement or a ping must not wait for the answer to the packet before it.
    if (this.#client.stream instanceof Socket) this.#client.stream.setNoDelay();
    this.events.connected();
  }

  #receive(packet: Packet): void {
    if (this.#state === "over") return;
    this.#silentTicks = 0;
    if (packet.cmd === "connack") {
      this.#isRefused = (packet.reasonCode ?? packet.returnCode ?? 0) > 0;
      this.limits = new BrokerLimits(this.link.limits, packet.properties);
    } else if (packet.cmd === "disconnect") {
      this.#end({ reason: `it sent DISCONNECT: ${describeCode(packet.reasonCode ?? 0)}` });
    } else if (packet.cmd === "suback" || packet.cmd === "unsuback") {
      const request = this.#unanswered.get(packet.messageId);
      if (this.#unanswered.delete(packet.messageId) && this.#unanswered.size === 0) this.#cancelDeadline?.();
      request?.(packet.granted as number[]);
    } else if (packet.cmd === "pingresp") {
      this.#pingTicks = 0;
      this.#onPingAnswers.shift()?.();
    } else if (packet.cmd === "publish" && !(packet.dup && packet.qos === 2)) {
      const { topic, retain: retained, properties } = packet;
      if (retained) this.retainedCount++;
      const bytes = packet.payload as Buffer;
      const payload = decodePayload(bytes, properties, this.link.maxPayloadSize);
      const seconds = properties?.messageExpiryInterval;
      this.events.message({ topic, payload, retained, bytes: bytes.length }, seconds && seconds * 1000);
      this.#queue.onMessage(packet.qos, retained, packet.length ?? bytes.length);
    }
    if (this.#state !== "connected") return;
    this.#line.onPacket(sizeOf(packet), packet.cmd !== "publish" ? undefined : packet.retain ? "retained" : "live");
  }

  #overflow(isRetained: boolean): void {
    if (!isRetained) {
      const most = this.link.limits.maxQueuedMessages ?? USUAL_QUEUED_MESSAGES;
      this.#end({
        reason: `by maxQueuedMessages (${most}) and maxInFlightMessages, its queue for the PDP was full`,
        isOverflow: true,
      });
    } else if (!this.#hasRetainedOverflow) {
      this.#hasRetainedOverflow = true;
      this.events.retainedOverflow();
    }
  }

  // The keep-alive of mqtt.js gives no bound, since an MQTT 5 broker may lengthen it.
  #watchSilence(): void {
    const { silenceTimeoutMs, maxLagMs } = this.link;
    this.#cancelTick = this.clock.schedule(silenceTimeoutMs / TICKS_TO_GIVE_UP, () => {
      if (++this.#silentTicks === TICKS_TO_GIVE_UP) {
        this.#end({ reason: `it did not answer within silenceTimeoutMs (${silenceTimeoutMs})` });
        return;
      }
      // A broker whose queue is full may drop the answer to a ping as well, and go on sending.
      const unansweredMs = (this.#queue.isPinging ? this.#pingTicks++ : 0) * (silenceTimeoutMs / TICKS_TO_GIVE_UP);
      if (unansweredMs > Math.max(ANSWER_TIMEOUT_MS, silenceTimeoutMs, maxLagMs)) {
        this.#end({ reason: `no answer to a ping was read in ${unansweredMs} ms`, isOverflow: true });
        return;
      }
      this.#watchSilence();
      if (this.#silentTicks === TICKS_TO_PING) this.drain(() => undefined);
    });
  }

  #expectAnswer(request: string): void {
    this.#cancelDeadline?.();
    this.#cancelDeadline = this.clock.schedule(ANSWER_TIMEOUT_MS, () =>
      this.#end({ reason: `it did not answer ${request} within ${ANSWER_TIMEOUT_MS} ms` }),
    );
  }

  #failed(error: Error): void {
    if (error instanceof ErrorWithReasonCode && this.#isRefused) {
      const version = VERSION_REFUSALS.includes(error.code) ? "refused" : undefined;
      this.#end({ reason: `it refused CONNECT: ${describeCode(error.code)}`, version });
    } else {
      const hungUp = error instanceof ErrorWithReasonCode || ("code" in error && error.code === "ECONNRESET");
      this.#end({ reason: messageOf(error).trim(), version: hungUp ? this.#versionDoubt() : undefined });
    }
  }

  #versionDoubt(): Ending["version"] {
    return this.#state === "connecting" ? "unanswered" : undefined;
  }

  #end(ending: Ending): void {
    if (this.#state === "over") return;
    void this.close();
    this.events.ended(ending);
  }
}

function clientOptions(link: Link, protocolVersion: ProtocolVersion): IClientOptions {
  const { protocol, host, port, path } = link.endpoint;
  const { username, password, certificate, privateKey } = link.credentials;
  return {
    protocol,
    hostname: protocol.startsWith("ws") ? host : host.replace(/^\[|\]$/g, ""),
    port,
    path,
    protocolVersion,
    // A broker evicts the older of two clients with one id, and several PDPs may share one configuration.
    clientId: link.isClientIdExact ? link.clientId : `${link.clientId}-${randomBytes(6).toString("hex")}`,
    ...(link.alpn && { ALPNProtocols: [link.alpn] }),
    // Unless it is told, Mosquitto sends 20 messages ahead of their acknowledgement, and drops what its queue cannot hold.
    ...(protocolVersion === 5 && { properties: { receiveMaximum: MOST_IN_FLIGHT } }),
    username,
    password,
    cert: certificate,
    key: privateKey,
    ...(link.trustStore && { ca: readTrustStore(link.trustStore) }),
    clean: true,
    reconnectPeriod: 0,
    resubscribe: false,
    // Its own logger costs time on each packet, even when it is off.
    log: () => undefined,
    // Its table of all packet ids takes 7 MB, which pays only for a client that publishes much.
    writeCache: false,
    // No maximumPacketSize: the broker would drop a larger message in silence, and the value before it would stand.
  };
}

/** With its first byte, and those of its length, which hold 7 bits each. */
function sizeOf({ length = 0 }: Packet): number {
  return 1 + Math.max(1, Math.ceil((32 - Math.clz32(length)) / 7)) + length;
}

function describeCode(code: number): string {
  const names: Record<number, string | undefined> = ReasonCodes;
  return `${names[code] || "no reason given"} (code ${code})`;
}
