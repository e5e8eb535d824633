import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { Broker } from "./broker.js";
import { Checker } from "./checker.js";
import { Clients } from "./clients.js";
import { createDice } from "./dice.js";
import { Fleet } from "./fleet.js";
import { FIRST_RULES, Folder } from "./folder.js";
import { BOUNDS_MS, INITIAL_TIMEOUT_MS, Model } from "./model.js";
import { EXACT, RealPace } from "./pace.js";
import { countHandles, excess, HEAP_ALLOWANCE_BYTES, measureHeap } from "./resources.js";
import { holdsWithin, patience, until, Violation } from "./waiting.js";

const STEP_MS = 100;
const PHASE_MS = 30_000;
const LINGER_MS = 1000;
const LONGEST_RETRY_MS = 5000;
const RESUBSCRIBE_MS = 2000;
/** Longer than TCP's delayed acknowledgement and its first retransmission. */
const IN_FLIGHT_MS = 300;
/** No time-out of the server or its client may come before the soak's own. */
const NEVER_MS = 10 * patience.ms;

/**
 * One run. Each step moves the fleet, opens or closes streams, may edit the folder, waits until a marker has passed
 * through broker and PDP, and audits. If `stepped`, the PDP's clock moves only between steps, so no bound depends on the
 * speed of the machine. Otherwise it is the real one, and pace.js says how the bounds are held.
 */
export class Soak {
  counts = { kills: 0, freezes: 0, shortFreezes: 0, barriers: 0 };
  /** The heap after each phase, and after closing. */
  heaps = [];
  /** "up", "down", or "returning": the broker runs, and the PDP may not have reached it yet. */
  #link = "up";
  #marker;
  #markers = 0;
  #steps = 0;
  #edits = 0;
  #steppedAt = 0;
  /** The edit that the PDP has yet to read. */
  #edit;

  constructor(product, { durationMs, devices, seed, stepped, allowanceMs }) {
    Object.assign(this, { product, durationMs, devices });
    this.clock = stepped ? new product.VirtualClock(Date.UTC(2030, 0)) : undefined;
    this.now = () => (this.clock ?? Date).now();
    this.dice = createDice(seed);
    this.editDice = this.dice.fork();
    this.pace = stepped ? EXACT : RealPace.start(allowanceMs);
    this.model = new Model(devices, FIRST_RULES, this.pace);
    this.checker = new Checker(this.model, this.now);
  }

  /** Rejects with a Violation. The caller must exit then, which ends the broker. */
  async run(onPhase) {
    this.broker = await Broker.start();
    this.folder = new Folder({ port: this.broker.port, devices: this.devices }, this.dice);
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
    for (let phase = 1; phase <= phases; phase++) {
      await this.#phase(start + (this.durationMs * phase) / phases);
      await this.#rest(idle);
      onPhase(phase, phases);
    }
    await this.#closeUnderLoad();
    await this.#expectBackAt(before, "after close");
    await this.broker.kill();
  }

  async #open() {
    const { product, checker } = this;
    const error = (message) =>
      /^the reload failed|shutting down|ended the stream|connection was/.test(message) ||
      checker.report(`logged: ${message}`);
    const logger = { info() {}, warn() {}, error };
    this.pdp = await product.createPdp({
      directory: this.folder.directory,
      clock: this.clock,
      lingerMs: LINGER_MS,
      logger,
    });
    const write = ({ fields }) => {
      const watch = checker.watches.get(fields.subject);
      if (watch) watch.sent++;
    };
    this.server = await product.startServer({
      pdp: this.pdp,
      port: 0,
      allowNoAuth: true,
      logger,
      limits: { requestTimeoutMs: NEVER_MS, decisionTimeoutMs: NEVER_MS },
      decisionLog: { write, fields: ["subject"] },
    });
    this.remote = product.createRemotePdp({ url: this.server.url, timeoutMs: NEVER_MS, silenceMs: NEVER_MS, logger });
    this.clients = new Clients(this.devices, this);
  }

  /** Loads the modules that load on demand. A marker could overtake them, and a later phase would take them for a leak. */
  async #warmUp() {
    await this.folder.rehearse(() => this.pdp.reload().catch(() => undefined));
    this.broker.publish("warm-up", "no fix", { retain: true });
    const group = FIRST_RULES.barred + 1;
    await this.pdp.decideOnce({ subject: "once", action: "open", resource: { topic: "warm-up", group } });
  }

  async #phase(endsAt) {
    const { dice } = this;
    for (const trouble of dice.shuffle([() => this.#kill(), () => this.#freeze(), () => this.#freezeBriefly()])) {
      await this.#runFor(dice.between(1500, 3000));
      await trouble();
      await this.#recover();
    }
    await this.#runFor(endsAt - this.now() - 2 * INITIAL_TIMEOUT_MS);

    // With no more edits and no new streams, nothing has a reason to wait: each stream must end on the right decision.
    while (this.#edit || this.folder.isSpoilt) await this.#step({ edits: "mend", churns: false });
    const quietSince = this.now();
    while (this.model.mayWait(quietSince, this.now())) await this.#step({ edits: "none", churns: false });
    await this.#step({ edits: "none", churns: false });
  }

  async #kill() {
    const { model } = this;
    await this.#tick();
    // In the middle of a burst.
    this.fleet.move();
    await setImmediate();
    model.lostBroker("kill", this.now());
    await this.broker.kill();
    await until(() => this.#marker.decision !== "PERMIT", "a PERMIT outlives a killed broker");
    await this.#delivery();
    model.noticedLoss();
    this.#link = "down";
    this.checker.audit(false);
    await this.#runFor(this.dice.between(200, 2000));
    await this.#restart();
    this.counts.kills++;
  }

  async #freeze() {
    await this.#stopBroker();
    while (!this.model.isBlind(this.now())) await this.#step();
    await this.#runFor(this.dice.between(200, 1000));
    if (this.dice.chance(0.3)) await this.#restart();
    else this.#thaw();
    this.counts.freezes++;
  }

  /** The connection may or may not survive it. */
  async #freezeBriefly() {
    await this.#stopBroker();
    await this.#runFor(this.dice.between(STEP_MS, BOUNDS_MS.freeze));
    this.#thaw();
    this.counts.shortFreezes++;
  }

  async #stopBroker() {
    this.model.lostBroker("freeze", this.now());
    this.#link = "down";
    await this.broker.freeze();
    // Steps take next to no real time, so a packet still on its way would be heard long after the freeze.
    if (this.clock) await sleep(IN_FLIGHT_MS);
  }

  #thaw() {
    this.model.regainedBroker({ isEmpty: false });
    this.broker.thaw();
    this.#link = "returning";
  }

  async #restart() {
    await this.broker.restart();
    this.model.regainedBroker({ isEmpty: true });
    this.#link = "returning";
  }

  async #recover() {
    const [since, realSince] = [this.now(), performance.now()];
    for (let attempt = 1; this.#link === "returning"; attempt++) {
      // A slow machine gets ever more real time for each marker.
      await this.#step({ markerMs: attempt * (this.clock ? 1 : 10) });
      const isLate = this.clock
        ? performance.now() - realSince > patience.ms
        : since < this.pace.ago(this.now(), LONGEST_RETRY_MS + RESUBSCRIBE_MS);
      if (isLate && this.#link === "returning") throw new Violation("the PDP did not return to its broker");
    }
  }

  async #runFor(ms, options) {
    const end = this.now() + ms;
    do await this.#step(options);
    while (this.now() < end);
  }

  async #step({ edits = "any", churns = true, markerMs } = {}) {
    const { checker, clients, model } = this;
    await this.#tick();
    if (this.#link !== "down") this.fleet.move();
    if (churns) this.#churn();
    await this.#followEdits(edits);
    await this.#arrival();

    if (this.#link === "returning" && (await this.#mark(markerMs))) this.#link = "up";
    // Also after the marker that showed the return, which may have overtaken older subscriptions.
    if (this.#link === "up") await this.#barrier();
    if (this.#link === "up" && !model.isReloading) {
      this.fleet.chatter();
      await this.#barrier();
    }
    const isBlind = model.isBlind(this.now());
    await this.#delivery();
    if (this.#link === "up") {
      checker.passBarrier();
      this.counts.barriers++;
    }
    // Before the audit, so that a failure tells a connection that is still trusted from a stream that was missed.
    if (isBlind && this.#marker?.decision === "PERMIT") throw new Violation("the marker holds a PERMIT past its bound");
    const isSettled = (this.#link === "up" || isBlind) && !model.isReloading;
    checker.audit(isSettled);
    await clients.ask(Math.ceil(this.devices / 200), { mayWait: isSettled && !isBlind });
  }

  async #tick() {
    // So that a remote stream hears each decision at the time at which it was made.
    await this.#delivery();
    if (this.clock) this.clock.advance(STEP_MS);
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
    const expected = this.checker.watches.size + (this.#marker ? 1 : 0);
    await until(
      () => this.pdp.status().streams === expected,
      "the PDP does not follow as many subscriptions as are open",
    );
    this.checker.arrived();
  }

  async #delivery() {
    await until(() => this.clients.isDelivered, "a remote stream did not hear what the server sent");
  }

  /**
   * Publishes on a new topic and subscribes to it. The broker serves each connection in order, so when the PDP has the
   * marker, it has all that was published or subscribed to before.
   */
  async #mark(patienceMs) {
    const topic = `marker/${this.#markers++}`;
    this.broker.publish(topic, "here", { retain: true });
    const marker = {};
    const stream = this.pdp.decide({ subject: "marker", action: "mark", resource: topic });
    marker.stop = stream.subscribe(({ decision }) => (marker.decision = decision));
    this.#marker?.stop();
    this.#marker = marker;
    return holdsWithin(patienceMs, () => marker.decision === "PERMIT");
  }

  async #barrier() {
    if (!(await this.#mark(patience.ms))) throw new Violation("a marker did not pass");
  }

  /** One edit at a time. Some are left for the PDP to find, and for some it is told to reload. */
  async #followEdits(edits) {
    const { folder, model, editDice } = this;
    const wantsEdit = edits === "any" ? editDice.chance(0.1) : edits === "mend" && folder.isSpoilt;
    if (wantsEdit && !this.#edit) {
      const { configurationId } = this.pdp.status();
      folder.edit({ maySpoil: edits === "any" });
      this.#edit = { configurationId, at: this.now(), realAt: performance.now() };
      if (!folder.isSpoilt) model.edited(folder.rules, this.now());
      if (this.#edits++ % 3 === 0) await this.#reloadNow();
    }
    if (!this.#edit) return;

    const { state, configurationId } = this.pdp.status();
    const isNew = configurationId !== this.#edit.configurationId;
    if (folder.isSpoilt && isNew) throw new Violation("a faulty folder was loaded");
    if (folder.isSpoilt ? state === "stale" : state === "current" && isNew) {
      if (!folder.isSpoilt) model.reloaded(this.now());
      this.#edit = undefined;
      return;
    }
    // The PDP paces its looks by real time, so a stepped clock gives no bound here.
    const { at, realAt, wasTold } = this.#edit;
    const realMs = Math.round(performance.now() - realAt);
    const isLate = this.clock ? realMs > patience.ms : at < this.pace.ago(this.now(), BOUNDS_MS.reload);
    if (wasTold || isLate) throw new Violation(`an edit was not read in time: ${realMs} ms`);
  }

  async #reloadNow() {
    this.#edit.wasTold = true;
    const wasRefused = await this.pdp.reload().then(
      () => false,
      () => true,
    );
    if (wasRefused !== this.folder.isSpoilt)
      throw new Violation(`reload() ${wasRefused ? "refused a good" : "took a faulty"} folder`);
  }

  async #rest(idle) {
    this.clients.close(Infinity);
    this.#marker.stop();
    this.#marker = undefined;
    this.folder.stopFollowing();
    this.folder.shrinkFence();
    this.model.edited(this.folder.rules, this.now());
    await this.pdp.reload();
    this.model.reloaded(this.now());
    await this.#arrival();
    this.clock?.advance(2 * LINGER_MS);
    // Records outlast their readers, and must give all their memory back when they are erased.
    for (const { device } of [...this.pdp.devices()]) await this.pdp.forget(device);
    await this.#expectBackAt(idle, "at rest");
  }

  async #closeUnderLoad() {
    await this.#runFor(2000, { edits: "none" });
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
      clockTimers: this.clock?.pending ?? 0,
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
