import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { Broker } from "./broker.js";
import { Checker } from "./checker.js";
import { Clients } from "./clients.js";
import { SteppedClock, SYSTEM_CLOCK, trueNow } from "./clock.js";
import { DecisionLog } from "./decision-log.js";
import { createDice } from "./dice.js";
import { Dwellers } from "./dwellers.js";
import { Editor } from "./editor.js";
import { Fleet, LATITUDE, longitudeOf } from "./fleet.js";
import { FIRST_RULES, Folder } from "./folder.js";
import { Line } from "./line.js";
import { Marker } from "./marker.js";
import { INITIAL_TIMEOUT_MS, Model, STEP_MS } from "./model.js";
import { EXACT, RealPace } from "./pace.js";
import { countHandles, excess, HEAP_ALLOWANCE_BYTES, measureHeap } from "./resources.js";
import { TROUBLES } from "./troubles.js";
import { patience, until, Violation } from "./waiting.js";

const PHASE_MS = 40_000;
const USUAL_QUEUED_MESSAGES = 1000;
const LINGER_MS = 1000;
const LONGEST_RETRY_MS = 5000;
const RESUBSCRIBE_MS = 2000;
/** No time-out of the server or its client may come before the soak's own. */
const NEVER_MS = 10 * patience.ms;

/**
 * One run. Each step moves the fleet, opens or closes streams, may edit the folder, waits until a marker has passed
 * through broker and PDP, and audits. If `stepped`, the PDP's clock moves only between steps, so no bound depends on the
 * speed of the machine. Otherwise it is the real one, and pace.js says how the bounds are held.
 */
export class Soak {
  counts = { barriers: 0 };
  /** The heap after each phase, and after closing. */
  heaps = [];
  /** "up"; "down": no device reports; "slow": no marker would pass; "returning": the PDP may not be back yet. */
  link = "up";
  /** To explain a failure. */
  lastEvents = [];
  #steps = 0;
  #steppedAt = 0;
  #barrierAt = -Infinity;

  constructor(product, { durationMs, devices, seed, stepped, allowanceMs, troubles }) {
    Object.assign(this, { product, durationMs, devices, stepped, troubles });
    for (const name of troubles) this.counts[name] = 0;
    this.clock = stepped ? new SteppedClock(new product.VirtualClock(Date.UTC(2030, 0))) : SYSTEM_CLOCK;
    this.now = stepped ? () => this.clock.monotonicNow() : trueNow;
    this.dice = createDice(seed);
    this.pace = stepped ? EXACT : RealPace.start(allowanceMs);
    this.model = new Model(devices, FIRST_RULES, this.pace);
    this.checker = new Checker(this.model, this.now);
    this.log = new DecisionLog(this.checker);
  }

  /** Rejects with a Violation. The caller must exit then, which ends the broker. */
  async run(onPhase) {
    // The queue holds the retained fixes of the fleet, as the manual asks.
    const maxQueuedMessages = Math.max(USUAL_QUEUED_MESSAGES, 2 * this.devices);
    this.broker = await Broker.start(maxQueuedMessages);
    this.line = await Line.start(this.broker.port);
    const mqtt = { brokerPort: this.line.port, maxQueuedMessages, ...this.product.mqttSettings };
    this.folder = new Folder({ mqtt, devices: this.devices }, this.dice);
    process.once("exit", () => this.folder.remove());
    process.on("warning", (warning) => this.checker.report(`Node warns: ${warning.message}`));
    this.fleet = new Fleet(this.devices, this);
    // A timer of the set-up would hide a leaked one.
    await until(() => countHandles().timers === 0, "the soak began with a timer running");
    const before = await this.#census();
    await this.#open();
    const idle = await this.#census();
    await this.#warmUp();

    const start = this.now();
    const phases = Math.max(2, Math.round(this.durationMs / PHASE_MS));
    let deck = [];
    for (let phase = 1; phase <= phases; phase++) {
      // Two phases share the troubles between them.
      if (deck.length === 0) deck = this.dice.shuffle(this.troubles);
      const troubles = deck.splice(0, Math.ceil(this.troubles.length / 2));
      await this.#phase(troubles, start + (this.durationMs * phase) / phases);
      await this.#rest(idle);
      onPhase(phase, phases);
    }
    await this.#closeUnderLoad();
    await this.#expectBackAt(before, "after close");
    await this.line.close();
    await this.broker.kill();
  }

  async #open() {
    const { product, checker } = this;
    const error = (message) =>
      /^the reload failed|shutting down|ended the stream|connection was/.test(message) ||
      checker.report(`logged: ${message}`);
    const warn = (message) => {
      if (!message.includes("MQTT broker")) return;
      this.#note(message);
      // On the real clock, a busy machine can make the PDP fall behind at any time. It must then say so.
      if (!this.stepped && /more than .* behind|may have dropped/.test(message)) this.#fellBehind();
    };
    const logger = { info() {}, warn, error };
    this.pdp = await product.createPdp({
      directory: this.folder.directory,
      clock: this.stepped ? this.clock : undefined,
      lingerMs: LINGER_MS,
      logger,
    });
    this.server = await product.startServer({
      pdp: this.pdp,
      port: 0,
      allowNoAuth: true,
      logger,
      limits: { requestTimeoutMs: NEVER_MS, decisionTimeoutMs: NEVER_MS },
      decisionLog: { write: this.log.write, fields: ["subject"], timeoutMs: NEVER_MS },
    });
    this.remote = product.createRemotePdp({ url: this.server.url, timeoutMs: NEVER_MS, silenceMs: NEVER_MS, logger });
    this.clients = new Clients(this.devices, this);
    this.dwellers = new Dwellers(this);
    this.editor = new Editor(this);
    this.marker = new Marker(this);
  }

  #note(event) {
    this.lastEvents = [...this.lastEvents.slice(-4), `${this.now()}: ${event}`];
  }

  #fellBehind() {
    if (this.model.cause === "freeze") return;
    this.model.disturbed();
    if (this.link === "up") this.link = "returning";
  }

  /** Loads the modules that load on demand. A marker could overtake them, and a later phase would take them for a leak. */
  async #warmUp() {
    await this.folder.rehearse(() => this.pdp.reload().catch(() => undefined));
    const [x, y] = [longitudeOf(50), LATITUDE];
    const resource = {
      type: "Polygon",
      coordinates: [
        [
          [x, y],
          [x + 1, y],
          [x, y + 1],
          [x, y],
        ],
      ],
    };
    const { decision } = await this.pdp.decideOnce({ subject: "once", action: "subtract", resource });
    if (decision !== "PERMIT") throw new Violation(`the warm-up got ${decision}`);
    this.broker.publish("warm-up", "no fix", { retain: true });
    const group = FIRST_RULES.barred + 1;
    await this.pdp.decideOnce({ subject: "once", action: "open", resource: { topic: "warm-up", group } });
  }

  async #phase(troubles, endsAt) {
    this.dwellers.open();
    await this.runFor(1000);
    for (const name of troubles) {
      await this.runFor(this.dice.between(1000, 2000));
      await this.#recover();
      this.#note(`${name} starts`);
      await TROUBLES[name](this);
      this.counts[name]++;
      await this.#recover();
      this.#note(`${name} is over`);
    }
    await this.runFor(endsAt - this.now() - 2 * INITIAL_TIMEOUT_MS);

    // With no more edits and no new streams, nothing has a reason to wait: each stream must end on the right decision.
    await this.finishEdits();
    const quietSince = this.now();
    while (this.model.mayWait(quietSince, this.now())) await this.step({ edits: "none", churns: false });
    await this.step({ edits: "none", churns: false });
  }

  async finishEdits() {
    while (!this.editor.isDone) await this.step({ edits: "mend", churns: false });
  }

  async #recover() {
    const [since, realSince] = [this.now(), performance.now()];
    for (let attempt = 1; this.link === "returning"; attempt++) {
      // A slow machine gets ever more real time for each marker.
      await this.step({ markerMs: attempt * (this.stepped ? 1 : 10) });
      const isLate = this.stepped
        ? performance.now() - realSince > patience.ms
        : since < this.pace.ago(this.now(), LONGEST_RETRY_MS + RESUBSCRIBE_MS);
      if (isLate && this.link === "returning") throw new Violation("the PDP did not return to its broker");
    }
  }

  async runFor(ms, options) {
    const end = this.now() + ms;
    do await this.step(options);
    while (this.now() < end);
  }

  async step({ edits = "any", churns = true, asks = true, markerMs = patience.ms } = {}) {
    const { checker, clients, dwellers, marker, model } = this;
    await this.tick();
    if (this.link !== "down") {
      this.fleet.move();
      dwellers.move();
    }
    // The bound on lag counts from when the broker has a fix.
    if (this.link === "slow" || this.link === "returning") await this.broker.flush();
    if (churns) this.#churn();
    await this.editor.step(edits);
    await this.#arrival();

    if (this.link === "returning" && (await marker.passesWithin(markerMs))) this.link = "up";
    // Also after the marker that showed the return, which may have overtaken older subscriptions.
    if (this.link === "up") await marker.pass();
    if (this.link === "up" && !model.isReloading) {
      if (asks) this.fleet.chatter();
      await marker.pass();
    }
    const isBlind = model.isBlind(this.now());
    await this.clients.delivery();
    if (this.link === "up") this.#passBarrier();
    // Before the audit, so that a failure tells a connection that is still trusted from a stream that was missed.
    if (isBlind && model.cause !== "clock" && marker.decision === "PERMIT")
      throw new Violation("the marker holds a PERMIT past its bound");
    const isSettled = (this.link === "up" || isBlind) && !model.isReloading;
    checker.audit(isSettled);
    await dwellers.audit();
    if (asks) await clients.ask(Math.ceil(this.devices / 200), { mayWait: isSettled && !isBlind });
  }

  #passBarrier() {
    this.dwellers.passBarrier(this.#barrierAt);
    this.checker.passBarrier();
    this.#barrierAt = this.now();
    this.counts.barriers++;
  }

  async tick() {
    // So that a remote stream hears each decision at the time at which it was made.
    await this.clients.delivery();
    if (this.stepped) this.clock.advance(STEP_MS);
    else await sleep(Math.max(0, this.#steppedAt + STEP_MS - this.now()));
    this.#steppedAt = this.now();
  }

  /** Opens and closes in turns, so that the PDP's count of streams shows when the server has heard of each. */
  #churn() {
    const { clients } = this;
    const most = Math.ceil(this.devices / 2);
    if (this.#steps++ % 2 === 0) clients.close(Math.ceil(clients.size / 20));
    else for (let left = Math.ceil(most / 5); left > 0 && clients.size < most; left--) clients.open();
  }

  async #arrival() {
    const expected = this.checker.watches.size + this.marker.streams + this.dwellers.streams;
    await until(
      () => this.pdp.status().streams === expected,
      "the PDP does not follow as many subscriptions as are open",
    );
    this.checker.arrived();
  }

  async #rest(idle) {
    this.clients.close(Infinity);
    this.marker.close();
    this.dwellers.close();
    this.folder.stopFollowing();
    this.folder.shrinkFence();
    this.model.edited(this.folder.rules, this.now());
    await this.pdp.reload();
    this.model.reloaded(this.now());
    await this.#arrival();
    this.clock.advance(2 * LINGER_MS);
    // Records outlast their readers, and must give all their memory back when they are erased.
    for (const { device } of [...this.pdp.devices()]) await this.pdp.forget(device);
    await this.#expectBackAt(idle, "at rest");
  }

  async #closeUnderLoad() {
    await this.runFor(2000, { edits: "none" });
    this.model.lostBroker("close", this.now());
    await this.pdp.close();
    await this.clients.expectWithdrawn();
    await Promise.all([this.remote.close(), this.server.close()]);
    await this.clients.expectEnded();
    this.checker.audit(false);
  }

  async #census() {
    await setImmediate();
    const status = this.pdp?.status();
    return {
      ...countHandles(),
      clockTimers: this.clock.pending,
      streams: status?.streams ?? 0,
      sources: status?.sources.open ?? 0,
    };
  }

  /** The first phase warms caches, so each later heap is held against the one after it. */
  async #expectBackAt(before, when) {
    const start = performance.now();
    for (let after = await this.#census(); excess(before, after); after = await this.#census()) {
      // What is on the stepped clock has had its time.
      const isFinal = after.clockTimers > before.clockTimers || performance.now() - start > patience.ms;
      if (isFinal) throw new Violation(`left ${when}: ${excess(before, after)}`);
      await sleep(50);
    }
    const heap = await this.pace.aside(measureHeap);
    this.heaps.push(heap);
    if (heap > this.heaps[0] + HEAP_ALLOWANCE_BYTES)
      throw new Violation(`the heap grew ${when}: ${this.heaps.join(", ")} bytes`);
  }
}
