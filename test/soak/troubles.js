// What can go wrong. Each starts just after a barrier, and leaves the soak to wait for the PDP's return.
import { setImmediate } from "node:timers/promises";
import { BOUNDS_MS, STEP_MS } from "./model.js";
import { until } from "./waiting.js";

/** More than the buffers of two connections on loopback hold. */
const FLOOD = { messages: 500, bytes: 64 * 1024 };
/** A new record takes a retained fix's age from the wall clock, so none may start while that is wrong. */
const QUIET = { edits: "none", churns: false, asks: false };

export const TROUBLES = {
  async kill(soak) {
    const { model, broker, marker, dice } = soak;
    await soak.tick();
    // In the middle of a burst.
    soak.fleet.move();
    await setImmediate();
    model.lostBroker("kill", soak.now());
    await broker.kill();
    await until(() => marker.decision !== "PERMIT", "a PERMIT outlives a killed broker");
    await soak.clients.delivery();
    model.noticedLoss();
    soak.link = "down";
    soak.checker.audit(false);
    await soak.runFor(dice.between(200, 2000));
    soak.dwellers.startAgain();
    await restart(soak);
  },

  async freeze(soak) {
    await stopBroker(soak);
    while (!soak.model.hasGivenUp(soak.now())) await soak.step();
    await soak.runFor(soak.dice.between(200, 600));
    soak.dwellers.startAgain();
    await (soak.dice.chance(0.3) ? restart(soak) : thaw(soak));
  },

  /** The PDP may or may not find that it is behind. */
  async shortFreeze(soak) {
    await stopBroker(soak);
    await soak.runFor(soak.dice.between(STEP_MS, BOUNDS_MS.lag));
    await thaw(soak);
  },

  /** The line falls ever further behind, and past the bound. Packets keep coming, so it is never silent. */
  async lag(soak) {
    const { line, model, dice } = soak;
    const mostSteps = (BOUNDS_MS.lag + dice.between(300, 700)) / STEP_MS;
    model.disturbed();
    soak.link = "slow";
    for (let step = 1; step <= mostSteps * 1.25 + 10; step++) {
      await line.delay(Math.ceil(Math.min(step * 0.8, mostSteps)));
      await soak.step();
    }
    await line.release();
    soak.link = "returning";
  },

  /** The process stands still past the bound, while devices leave. Then a question, a timer or a message is first. */
  async pause(soak) {
    const { clock, clients, dice, fleet } = soak;
    await soak.tick();
    await soak.marker.pass();
    await soak.clients.delivery();
    standStill(soak, BOUNDS_MS.lag + dice.between(100, 600), () => fleet.leave());
    const first = ["question", "timer", "message"][soak.counts.pause % 3];
    if (first === "question") clients.expectNoPermit("after a pause");
    if (first === "message") await setImmediate();
    clock.advance(0);
    await soak.marker.pass();
  },

  /** The pause is too short to count as lag, but the broker's queue fills up before the devices leave. */
  async overflow(soak) {
    const { broker, marker, fleet, dice } = soak;
    await soak.tick();
    await marker.pass();
    await soak.clients.delivery();
    const { overflows } = broker;
    standStill(soak, dice.between(100, 500), () => {
      const large = "x".repeat(FLOOD.bytes);
      for (let left = FLOOD.messages; left > 0; left--) broker.publish(marker.topic, large);
      for (let left = broker.maxQueued; left > 0; left--) broker.publish(marker.topic, "x");
      fleet.leave();
    });
    soak.clock.advance(0);
    await until(() => broker.overflows > overflows, "the broker dropped nothing");
    await until(() => marker.decision !== "PERMIT", "the PDP does not read after a pause");
    // It gives up the connection, or reads on to a marker that the queue had room for.
    await until(() => {
      marker.publish();
      return marker.decision === "INDETERMINATE" || marker.decision === "PERMIT";
    }, "the PDP does not get through a backlog");
    if (marker.decision === "PERMIT") {
      await soak.clients.delivery();
      soak.checker.passBarrier();
      soak.checker.audit(false);
    }
    soak.link = "returning";
  },

  /** Nothing may change by it: no fix lives longer, and no dwell ends later, or earlier when the clock is set right. */
  async clockBack(soak) {
    await soak.finishEdits();
    soak.clock.setWallOffset(-soak.dice.between(1500, 50_000));
    soak.fleet.isAhead = true;
    await soak.runFor(soak.model.rules.maxAgeMs + 500, QUIET);
    soak.clock.setWallOffset(0);
    soak.fleet.isAhead = false;
  },

  /** As when a machine wakes: by the wall clock, every fix is too old. */
  async clockForward(soak) {
    const { model, clock, dice } = soak;
    await soak.finishEdits();
    model.lostBroker("clock", soak.now());
    clock.setWallOffset(dice.pick([10_000, 3_600_000]));
    // With no input, the PDP has to look at the clock by itself.
    soak.link = "down";
    while (!model.isBlind(soak.now())) await soak.step(QUIET);
    soak.link = "up";
    await soak.runFor(300, QUIET);
    await soak.tick();
    model.regainedBroker({ isEmpty: false });
    clock.setWallOffset(0);
    // What came meanwhile stays too old for the records that it reached, but not for new ones.
    soak.fleet.reportAll();
    await soak.marker.pass();
  },

  async stalledLog(soak) {
    await soak.tick();
    soak.log.stall();
    // So that some PERMITs are overtaken while they wait. Such a burst is held to the bound on lag, and is not timed.
    soak.model.disturbed();
    soak.fleet.dartIn();
    await soak.marker.pass();
    await soak.runFor(soak.dice.between(2000, 3000));
    soak.log.resume();
  },
};

async function stopBroker(soak) {
  soak.model.lostBroker("freeze", soak.now());
  soak.link = "down";
  await soak.broker.freeze();
  // The system still delivers what the broker has written. Steps take next to no real time, so such a packet could be
  // read long after the freeze, and the silence would rightly count from then.
  await soak.line.cut();
}

async function thaw(soak) {
  soak.model.regainedBroker({ isEmpty: false });
  soak.broker.thaw();
  await soak.line.release();
  soak.link = "returning";
}

async function restart(soak) {
  await soak.broker.restart();
  soak.model.regainedBroker({ isEmpty: true });
  await soak.line.release();
  soak.link = "returning";
}

/** Blocks the event loop. What `act` publishes reaches the broker meanwhile. */
function standStill(soak, ms, act) {
  soak.model.disturbed();
  const wakesAt = soak.now() + ms;
  soak.line.publishBlocking(soak.broker.gather(act));
  soak.clock.pause(Math.max(0, wakesAt - soak.now()));
  soak.pace.excuseStall();
}
