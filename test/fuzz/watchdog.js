// A worker thread, since no timer fires in a thread that hangs. It hears of each input before the parser does.
import { writeFileSync, writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";

let timer;
parentPort.on("message", (running) => {
  clearTimeout(timer);
  if (!running) return;
  timer = setTimeout(() => {
    writeFileSync(running.file, running.input, "latin1");
    writeSync(2, `No answer after ${workerData.hangMs / 1000} s. The input is in ${running.file}\n`);
    process.kill(process.pid, "SIGKILL");
  }, workerData.hangMs);
});
