import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createRequire } from "node:module";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Aedes, type AedesOptions } from "aedes";

// The copy that mqtt.js brings.
const ws = createRequire(createRequire(import.meta.url).resolve("mqtt"))("ws");

export interface AedesBroker {
  readonly port: number;
  readonly aedes: Aedes;
  publish(topic: string, payload: string, options?: { retain?: boolean }): Promise<void>;
  stop(): Promise<void>;
}

/** Starts a broker that speaks only MQTT 3.1.1, in this process, on a free loopback port. */
export async function startAedes(options: AedesOptions & { webSocketPath?: string } = {}): Promise<AedesBroker> {
  const { webSocketPath, ...aedesOptions } = options;
  const aedes = await Aedes.createBroker(aedesOptions);
  const server = webSocketPath ? createHttpServer() : createServer(aedes.handle);
  if (webSocketPath) {
    new ws.WebSocketServer({ server, path: webSocketPath }).on("connection", (socket: unknown) =>
      aedes.handle(ws.createWebSocketStream(socket)),
    );
  }
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    port: (server.address() as AddressInfo).port,
    aedes,
    publish: (topic, payload, { retain = false } = {}) =>
      new Promise((resolve, reject) =>
        aedes.publish({ cmd: "publish", topic, payload, qos: 0, dup: false, retain }, (error) =>
          error ? reject(error) : resolve(),
        ),
      ),
    async stop() {
      await new Promise<void>((resolve) => aedes.close(resolve));
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
