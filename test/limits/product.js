// Ways to give input to the built package. Each throws when the product refuses.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { createPdp, evaluate, isError } from "geosapl";

export const CLI = new URL("../../dist/cli.js", import.meta.url);
export const ASK = { subject: "driver", action: "open", resource: "door" };
export const logger = { info() {}, warn() {}, error() {} };

/** A trial's `use` that evaluates an expression on its input as the `resource`. */
export const asResource = (expression) => (resource) => valueOf(expression, { subscription: { ...ASK, resource } });

export async function valueOf(expression, options) {
  const value = await evaluate(expression, { logger, ...options });
  if (isError(value)) throw new Error(value.message);
  return value;
}

export async function permit(options) {
  const pdp = await createPdp({ logger, ...(options.documents ? {} : { watch: false }), ...options });
  try {
    const { decision, reason } = await pdp.explain(ASK);
    if (decision !== "PERMIT") throw new Error(`${decision}: ${reason}`);
  } finally {
    await pdp.close();
  }
}

export const permitWith = (document) => permit({ documents: [document] });
export const permitFrom = (directory) => permit({ directory });

export const command = (args) => runNode(CLI, args);

export function runNode(program, args) {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [fileURLToPath(program), ...args], { maxBuffer: 2 ** 28 }, (failure, out, errors) => {
      if (failure) reject(new Error(`${errors}${out}`));
      else resolve(out);
    });
  });
}

/** Resolves once the server has accepted the request, and leaves a stream open. */
export async function post(url, path, body, headers = {}) {
  const sent = request(`${url}/api/pdp/${path}`, { method: "POST", headers, agent: false });
  const answered = once(sent, "response");
  // A server that has refused may close while the rest is still being sent.
  sent.on("error", () => undefined);
  Readable.from(body).pipe(sent);
  const [response] = await answered;
  if (response.statusCode !== 200) throw new Error(`status ${response.statusCode}`);
  response.resume();
}

/** A web server on loopback; gives its URL. */
export async function serve(answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
