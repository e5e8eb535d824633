// Preloaded into each Node process of an example. The manual's ports are also defaults inside the product, where no
// change to an example's text reaches them, so they are moved here.
import { Server, Socket } from "node:net";

const ports = JSON.parse(process.env.MOVED_PORTS);

function moved(address) {
  // net.connect() hands its arguments on as one marked array.
  if (Array.isArray(address)) return Object.assign(address, { 0: moved(address[0]) });
  if (typeof address !== "object") return ports[address] ?? address;
  return address?.port in ports ? { ...address, port: ports[address.port] } : address;
}

for (const [{ prototype }, name] of [
  [Server, "listen"],
  [Socket, "connect"],
]) {
  const original = prototype[name];
  prototype[name] = function (address, ...rest) {
    return original.call(this, moved(address), ...rest);
  };
}
