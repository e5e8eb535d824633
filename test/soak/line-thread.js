// The thread of line.js.
import { connect, createServer } from "node:net";
import { parentPort, workerData as brokerPort } from "node:worker_threads";
import { connectPublisher } from "./broker.js";

/** An MQTT 5 PUBLISH of QoS 1, on the topic "?", which nobody reads. Its PUBACK shows that all before it was read. */
const PROBE = Buffer.from([0x32, 6, 0, 1, 0x3f, 0, 1, 0]);
const PUBACK = 4;

const connections = new Set();
let isHolding = false;

/** Where the packet at `start` ends, which is past the bytes if it is not whole. */
function endOfPacket(bytes, start) {
  for (let at = start + 1, length = 0, weight = 1; at < bytes.length; at++, weight *= 128) {
    length += (bytes[at] & 0x7f) * weight;
    if (bytes[at] < 0x80) return at + 1 + length;
  }
  return Infinity;
}

function onPackets(socket, take) {
  let rest = Buffer.alloc(0);
  socket.on("data", (chunk) => {
    const bytes = Buffer.concat([rest, chunk]);
    const packets = [];
    let start = 0;
    for (let end; (end = endOfPacket(bytes, start)) <= bytes.length; start = end)
      packets.push(bytes.subarray(start, end));
    rest = bytes.subarray(start);
    take(packets);
  });
}

class Connection {
  /** The packets of each step, oldest first. */
  #held = [[]];
  #isAccepted = false;
  #onProbed;

  constructor(pdp) {
    const broker = connect({ host: "127.0.0.1", port: brokerPort, noDelay: true });
    Object.assign(this, { pdp, broker });
    connections.add(this);
    for (const socket of [pdp, broker]) socket.on("error", () => undefined).on("close", () => this.#end());
    pdp.on("drain", () => broker.resume());
    onPackets(broker, (packets) => (isHolding ? this.#held.at(-1).push(...packets) : this.#send(packets)));
    onPackets(pdp, (packets) => {
      const own = packets.filter((packet) => packet[0] >> 4 !== PUBACK);
      broker.write(Buffer.concat(own));
      if (own.length < packets.length) this.#onProbed();
    });
  }

  probe() {
    if (!this.#isAccepted) return undefined;
    this.pdp.write(PROBE);
    return new Promise((resolve) => (this.#onProbed = resolve));
  }

  delay(steps) {
    this.#send(this.#held.splice(0, Math.max(0, this.#held.length - steps)).flat());
    this.#held.push([]);
  }

  /** What the PDP does not read backs up into the broker's queue. */
  #send(packets) {
    if (packets.length === 0) return;
    this.#isAccepted = true;
    if (!this.pdp.write(Buffer.concat(packets))) this.broker.pause();
  }

  #end() {
    connections.delete(this);
    this.pdp.destroy();
    this.broker.destroy();
    this.#onProbed?.();
  }
}

const COMMANDS = {
  async cut() {
    isHolding = true;
    await Promise.all([...connections].map((connection) => connection.probe()));
    parentPort.postMessage("done");
  },
  delay(steps) {
    isHolding = true;
    for (const connection of connections) connection.delay(steps);
    parentPort.postMessage("done");
  },
  release() {
    COMMANDS.delay(0);
    isHolding = false;
  },
  async publish({ messages, done }) {
    const client = await connectPublisher(brokerPort);
    for (const message of messages) client.publish(...message);
    await client.publishAsync("flush", "", { qos: 1 });
    await client.endAsync();
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  },
};

parentPort.on("message", ([command, argument]) => void COMMANDS[command](argument));
const server = createServer({ noDelay: true }, (socket) => new Connection(socket));
server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));
