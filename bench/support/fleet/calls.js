import { fork } from "node:child_process";

const LONGEST_CALL_MS = 120_000;

/** Runs a module that calls `serve` in a process of its own. It takes one call at a time. */
export function startProcess(url) {
  const child = fork(url, { execArgv: ["--expose-gc"], serialization: "advanced" });
  let pending;
  child.on("message", (answer) => pending.resolve(answer.result));
  child.on("exit", () => pending?.reject(new Error(`${url} ended early`)));
  return {
    call(name, ...inputs) {
      const timer = setTimeout(() => pending.reject(new Error(`${name} took too long in ${url}`)), LONGEST_CALL_MS);
      timer.unref();
      child.send({ name, inputs });
      return new Promise((resolve, reject) => (pending = { resolve, reject })).finally(() => clearTimeout(timer));
    },
    stop: () => child.connected && child.disconnect(),
  };
}

export function serve(functions) {
  process.on("message", async ({ name, inputs }) => process.send({ result: await functions[name](...inputs) }));
  process.on("disconnect", () => process.exit());
}

/** Nanoseconds on a clock that all processes of the machine share. */
export function now() {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e9 + nanoseconds;
}
