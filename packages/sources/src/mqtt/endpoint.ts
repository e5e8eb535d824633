import { isIP } from "node:net";

const DEFAULT_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 } as const;

export interface Endpoint {
  readonly protocol: keyof typeof DEFAULT_PORTS;
  /** An IPv6 address stands in brackets. */
  readonly host: string;
  readonly port: number;
  /** With its query. Empty unless it is a WebSocket. */
  readonly path: string;
}

export function isUrl(address: string): boolean {
  return address.includes("://");
}

/** Reads a host name, an IP address or a URL. An error does not quote it, since it may hold a password. */
export function readEndpoint(address: string, port: number | undefined, tls: boolean): Endpoint {
  if (address.includes("@")) throw new Error("brokerAddress must not hold credentials: put them in secrets.mqtt");
  const bare = isIP(address) === 6 ? `[${address}]` : address;
  const text = isUrl(address) ? address : `${tls ? "mqtts" : "mqtt"}://${bare}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const protocol = url?.protocol.slice(0, -1) ?? "";
  if (!url?.hostname || !isProtocol(protocol)) {
    throw new Error("brokerAddress must be a host name, an IP address, or an mqtt, mqtts, ws or wss URL");
  }

  const path = url.pathname + url.search;
  const webSocket = protocol.startsWith("ws");
  if (!webSocket && path.length > 1) throw new Error("brokerAddress may have a path only as a ws or wss URL");
  if (url.port && port !== undefined && Number(url.port) !== port) {
    throw new Error("brokerAddress and brokerPort name different ports");
  }
  const endpoint = {
    protocol,
    host: url.hostname.toLowerCase(),
    port: url.port ? Number(url.port) : (port ?? DEFAULT_PORTS[protocol]),
    path: webSocket ? path : "",
  };
  if (endpoint.port === 0) throw new Error("the port in brokerAddress must not be 0");
  if (tls && !isEncrypted(endpoint)) throw new Error(`tls is true, but brokerAddress starts with ${protocol}://`);
  return endpoint;
}

function isProtocol(name: string): name is Endpoint["protocol"] {
  return Object.hasOwn(DEFAULT_PORTS, name);
}

export function isEncrypted({ protocol }: Endpoint): boolean {
  return protocol === "mqtts" || protocol === "wss";
}

/** Without the path, whose query may hold a token. */
export function describeEndpoint({ protocol, host, port }: Endpoint): string {
  return `${protocol}://${host}:${port}`;
}

export function sameEndpoint(a: Endpoint, b: Endpoint): boolean {
  return a.protocol === b.protocol && a.host === b.host && a.port === b.port && a.path === b.path;
}
