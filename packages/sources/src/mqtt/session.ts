import { randomBytes } from "node:crypto";
import { type Cancel, type Clock, messageOf } from "@geosapl/engine";
import { connect, ErrorWithReasonCode, type IClientOptions, type MqttClient, type Packet, ReasonCodes } from "mqtt";
import type { Link } from "./brokers.ts";
import { readTrustStore } from "../net/trust-store.ts";
import type { Message } from "./latest.ts";
import { decodePayload } from "./payload.ts";
import type { Qos } from "./subscriptions.ts";

/** As CONNECT writes them: 4 is MQTT 3.1.1. */
export type ProtocolVersion = 4 | 5;

export interface Ending {
  readonly reason: string;
  /** The broker said that it does not speak this version, or hung up on CONNECT, as some do instead. */
  readonly version?: "refused" | "unanswered" | undefined;
}

export interface SessionEvents {
  connected(): void;
  message(message: Message): void;
  /** Called once, and not after `close`. */
  ended(ending: Ending): void;
}

const ANSWER_TIMEOUT_MS = 10_000;
const VERSION_REFUSALS = [0x01, 0x84];
const FIRST_FAILURE_CODE = 0x80;
const DISCONNECT = Buffer.from([0xe0, 0x00]);

// Silence is counted in ticks, so that a pause of our own event loop costs one tick and not the connection.
const TICKS_TO_PING = 2;
const TICKS_TO_GIVE_UP = 5;

/** One network connection, from CONNECT to its end. It takes one request at a time, and none settles after the end. */
export class Session {
  readonly #client: MqttClient;
  readonly #closed: Promise<void>;
  #state: "connecting" | "connected" | "over" = "connecting";
  #isRefused = false;
  #silentTicks = 0;
  /** How many retained messages have come. */
  retainedCount = 0;
  /** One for each ping that is not yet answered. */
  readonly #onPingresp: (() => void)[] = [];
  #cancelTick: Cancel | undefined;
  #cancelDeadline: Cancel | undefined;
  #onSuback: ((codes: number[]) => void) | undefined;

  /** Throws if the trust store or the client's certificate cannot be read. */
  constructor(
    private readonly link: Link,
    version: ProtocolVersion,
    private readonly clock: Clock,
    private readonly events: SessionEvents,
  ) {
    const client = (this.#client = connect(clientOptions(link, version)));
    this.#closed = new Promise((resolve) => client.once("close", resolve));
    this.#expectAnswer("CONNECT");
    client.on("connect", () => this.#connected());
    // Not "message", which holds QoS 2 back until PUBREL and so lets a newer message overtake it.
    client.on("packetreceive", (packet) => this.#receive(packet));
    client.on("error", (error) => this.#failed(error));
    // mqtt.js drops stream errors that have no code, such as a refused WebSocket upgrade.
    client.stream.on("error", (error: Error) => this.#failed(error));
    client.on("close", () => this.#end({ reason: "it closed the connection", version: this.#unanswered() }));
  }

  /**
   * `answered` gets, for each filter, why it was refused, or undefined if it was granted. It is called before the next
   * packet is read. The callback of mqtt.js comes only after the messages that arrived in one piece with the answer.
   */
  subscribe(filters: string[], qos: Qos, answered: (refusals: (string | undefined)[]) => void): Promise<void> {
    return new Promise((resolve) => {
      this.#expectAnswer("SUBSCRIBE");
      this.#onSuback = (codes) => {
        if (codes.length !== filters.length) return;
        this.#onSuback = undefined;
        this.#cancelDeadline?.();
        answered(codes.map((code) => (code >= FIRST_FAILURE_CODE ? describeCode(code) : undefined)));
        resolve();
      };
      this.#client.subscribe(filters, { qos });
    });
  }

  unsubscribe(filters: string[]): Promise<void> {
    return new Promise((resolve) => {
      this.#expectAnswer("UNSUBSCRIBE");
      this.#client.unsubscribe(filters, (_error, unsuback) => {
        if (this.#state === "over" || !unsuback) return;
        this.#cancelDeadline?.();
        resolve();
      });
    });
  }

  /** Resolves when the broker has answered, and so has sent what it had queued before. */
  ping(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#state === "over") return;
      this.#onPingresp.push(resolve);
      this.#client.sendPing();
    });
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
    this.events.connected();
  }

  #receive(packet: Packet): void {
    if (this.#state === "over") return;
    this.#silentTicks = 0;
    if (packet.cmd === "connack") {
      this.#isRefused = (packet.reasonCode ?? packet.returnCode ?? 0) > 0;
    } else if (packet.cmd === "disconnect") {
      this.#end({ reason: `it sent DISCONNECT: ${describeCode(packet.reasonCode ?? 0)}` });
    } else if (packet.cmd === "suback" && packet.messageId === this.#client.getLastMessageId()) {
      this.#onSuback?.(packet.granted as number[]);
    } else if (packet.cmd === "pingresp") {
      this.#onPingresp.shift()?.();
    } else if (packet.cmd === "publish" && !(packet.dup && packet.qos === 2)) {
      if (packet.retain) this.retainedCount++;
      const bytes = packet.payload as Buffer;
      const payload = decodePayload(bytes, packet.properties, this.link.maxPayloadSize);
      this.events.message({ topic: packet.topic, payload, retained: packet.retain, bytes: bytes.length });
    }
  }

  // The keep-alive of mqtt.js gives no bound, since an MQTT 5 broker may lengthen it.
  #watchSilence(): void {
    const { silenceTimeoutMs } = this.link;
    this.#cancelTick = this.clock.schedule(silenceTimeoutMs / TICKS_TO_GIVE_UP, () => {
      if (++this.#silentTicks === TICKS_TO_GIVE_UP) {
        this.#end({ reason: `it did not answer within silenceTimeoutMs (${silenceTimeoutMs})` });
        return;
      }
      this.#watchSilence();
      if (this.#silentTicks === TICKS_TO_PING) void this.ping();
    });
  }

  #expectAnswer(request: string): void {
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
      this.#end({ reason: messageOf(error).trim(), version: hungUp ? this.#unanswered() : undefined });
    }
  }

  #unanswered(): Ending["version"] {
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
    clientId: `${link.clientId}-${randomBytes(6).toString("hex")}`,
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
    // No maximumPacketSize: the broker would drop a larger message in silence, and the value before it would stand.
  };
}

function describeCode(code: number): string {
  const names: Record<number, string | undefined> = ReasonCodes;
  return `${names[code] || "no reason given"} (code ${code})`;
}
