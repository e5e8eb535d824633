// Stands in for a Traccar 6 server, on loopback: the routes that geosapl reads, with Traccar's rules for who may read
// what, and its socket. It has one user. It follows Traccar's source, and was not compared with a running server.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";

const KEEP_ALIVE_MS = 55_000;
const STACK_TRACE = "java.lang.SecurityException: access denied\n\tat org.traccar.api.security.PermissionsService";

export class TraccarStandIn {
  token = "stand-in-token";
  email = "fleet@example.org";
  password = "stand-in-password";
  isAdmin = false;
  /** False is a proxy that does not pass WebSockets on. */
  hasSocket = true;
  /** Answers in Traccar's place while set: `(request, response) => void`. */
  intercept;
  devices = new Map();
  geofences = new Map();
  /** Ids of devices that exist, but are not the user's. */
  unlinked = new Set();
  /** Such as "GET /api/devices", in order of arrival. */
  requests = [];
  connections = new Set();
  sockets = new Set();
  port = 0;

  #latest = new Map();
  #sessions = new Set();
  #positionCount = 0;
  #isHung = false;
  #server;
  #keepAlive;

  get url() {
    return `http://127.0.0.1:${this.port}`;
  }

  /** After `stop`, it comes back on the same port with its data and without its sessions. */
  async start() {
    const upgrades = new WebSocketServer({ noServer: true });
    this.#isHung = false;
    this.#server = createServer((request, response) => void this.#serve(request, response).catch(() => {}))
      .on("connection", (connection) => {
        this.connections.add(connection.on("close", () => this.connections.delete(connection)));
      })
      .on("upgrade", (request, connection, head) => {
        connection.on("error", () => {});
        const refusal = this.#refuseSocket(request);
        if (this.#isHung) return;
        if (refusal) connection.end(`HTTP/1.1 ${refusal} Refused\r\nContent-Length: 0\r\n\r\n`);
        else upgrades.handleUpgrade(request, connection, head, (socket) => this.#welcome(socket));
      })
      .listen(this.port, "127.0.0.1");
    await once(this.#server, "listening");
    this.port = this.#server.address().port;
    this.#keepAlive = setInterval(() => this.push("{}"), KEEP_ALIVE_MS);
    return this;
  }

  async stop() {
    clearInterval(this.#keepAlive);
    this.#sessions.clear();
    for (const connection of this.connections) connection.destroy();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  /** Keeps its connections open, and answers nothing, not even a ping. */
  hang() {
    this.#isHung = true;
    for (const socket of this.sockets) socket.pause();
  }

  resume() {
    this.#isHung = false;
    for (const socket of this.sockets) socket.resume();
  }

  addDevice(id, fields = {}) {
    const device = { id, name: `device ${id}`, uniqueId: `unit-${id}`, status: "offline", disabled: false };
    this.devices.set(id, { ...device, positionId: 0, groupId: 0, lastUpdate: null, attributes: {}, ...fields });
  }

  /** As in Traccar, no socket hears of it. */
  setGeofence(id, area, attributes = {}) {
    this.geofences.set(id, { id, name: `fence ${id}`, description: null, calendarId: 0, area, attributes });
  }

  /** A device reports. A fix older than its latest is neither pushed nor made the latest. */
  report(deviceId, latitude, longitude, fields = {}) {
    const now = new Date().toISOString().replace("Z", "+00:00");
    const position = {
      ...{ id: ++this.#positionCount, deviceId, protocol: "osmand", serverTime: now, deviceTime: now, fixTime: now },
      ...{ valid: true, latitude, longitude, altitude: 0, speed: 0, course: 0, accuracy: 0 },
      ...{ address: null, network: null, geofenceIds: null, attributes: {}, ...fields },
    };
    if (Date.parse(position.fixTime) < Date.parse(this.#latest.get(deviceId)?.fixTime)) return;
    if (!this.devices.has(deviceId)) this.addDevice(deviceId);
    const device = this.devices.get(deviceId);
    Object.assign(device, { status: "online", lastUpdate: now, positionId: position.id });
    this.#latest.set(deviceId, position);
    if (this.unlinked.has(deviceId)) return;
    this.push(JSON.stringify({ devices: [device] }));
    this.push(JSON.stringify({ positions: [position] }));
  }

  push(message) {
    if (!this.#isHung) for (const socket of this.sockets) socket.send(message);
  }

  #linked(things) {
    return [...things].filter(([id]) => this.devices.has(id) && !this.unlinked.has(id)).map(([, thing]) => thing);
  }

  #hasSession({ headers }) {
    return this.#sessions.has(/JSESSIONID=([\w-]+)/.exec(headers.cookie ?? "")?.[1]);
  }

  // The socket reads ?token= or the cookie, never an Authorization header, and only at the handshake.
  #refuseSocket(request) {
    const { pathname, searchParams } = new URL(request.url, this.url);
    this.requests.push(`UPGRADE ${pathname}`);
    if (!this.hasSocket || pathname !== "/api/socket") return 404;
    if (searchParams.has("token")) return searchParams.get("token") === this.token ? undefined : 500;
    return this.#hasSession(request) ? undefined : 503;
  }

  #welcome(socket) {
    socket.on("error", () => {}).on("close", () => this.sockets.delete(socket));
    socket.send(JSON.stringify({ positions: this.#linked(this.#latest) }));
    this.sockets.add(socket);
  }

  // REST reads the header, or without one the cookie, and never ?token=.
  #isKnown(request) {
    const { authorization } = request.headers;
    if (authorization === undefined) return this.#hasSession(request);
    return [`Bearer ${this.token}`, `Basic ${btoa(`${this.email}:${this.password}`)}`].includes(authorization);
  }

  async #serve(request, response) {
    this.requests.push(`${request.method} ${request.url}`);
    if (this.#isHung) return;
    if (this.intercept) return this.intercept(request, response);
    const url = new URL(request.url, this.url);
    let answer;
    if (url.pathname === "/api/session") answer = await this.#logIn(request, url, response);
    else if (request.method !== "GET") answer = 405;
    else if (url.pathname === "/api/server") answer = { id: 1, version: "6.14.5", registration: false, attributes: {} };
    else answer = this.#isKnown(request) ? this.#read(url) : 401;

    if (typeof answer === "number") response.writeHead(answer).end(STACK_TRACE);
    else response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }

  async #logIn(request, url, response) {
    const form = new URLSearchParams(await text(request));
    const isForm = request.headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
    if (request.method === "POST" && !isForm) return 415;
    const isKnown =
      request.method === "POST"
        ? form.get("email") === this.email && form.get("password") === this.password
        : url.searchParams.get("token") === this.token;
    if (!isKnown) return 401;
    const session = randomUUID();
    this.#sessions.add(session);
    response.setHeader("set-cookie", `JSESSIONID=${session}; Path=/`);
    return { id: 1, email: this.email, administrator: this.isAdmin };
  }

  /** A body, or a status. To an ordinary user, what is unknown or forbidden is a 400. */
  #read({ pathname, searchParams }) {
    const [, kind, idText] = /^\/api\/(devices|geofences|positions)(?:\/(\d+))?$/.exec(pathname) ?? [];
    const id = Number(idText ?? searchParams.get("deviceId"));
    const mayRead = this.isAdmin || (kind === "geofences" ? this.geofences.has(id) : this.#owns(id));
    if (kind === undefined) return 404;
    if (kind === "positions") {
      if (id <= 0) return this.#linked(this.#latest);
      return mayRead ? [this.#latest.get(id)].filter(Boolean) : 400;
    }
    if (idText !== undefined) return mayRead ? (this[kind].get(id) ?? 404) : 400;
    const list = kind === "devices" ? this.#linked(this.devices) : [...this.geofences.values()];
    return list.sort((first, second) => first.name.localeCompare(second.name));
  }

  #owns(id) {
    return this.devices.has(id) && !this.unlinked.has(id);
  }
}
