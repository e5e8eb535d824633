import { topicOf } from "./fleet.js";
import { GROUPS } from "./model.js";
import { until, Violation } from "./waiting.js";

const REMOTE_SHARE = 0.1;
/** After a stall the client skips outdated PERMITs. So one that has the newest decision for this long has heard all. */
const TURNS_TO_SKIP = 300;

function subscriptionOf(device, subject) {
  return { subject, action: "open", resource: { topic: topicOf(device), group: device % GROUPS } };
}

/** Opens and closes streams, asks one-shot questions, and tells the checker all that they say. */
export class Clients {
  counts = { streams: 0, remoteStreams: 0 };
  #streams = [];

  constructor(devices, { pdp, remote, checker, model, dice, now }) {
    Object.assign(this, { devices, pdp, remote, checker, model, dice: dice.fork(), now });
  }

  get size() {
    return this.#streams.length;
  }

  /** Resolves when each remote stream has heard all that the server has sent it. */
  async delivery() {
    let quietTurns = 0;
    await until(() => {
      const behind = this.#streams
        .flatMap(({ isRemote, watches }) => (isRemote ? watches : []))
        .filter(({ heard, sent }) => heard < sent);
      if (behind.length === 0) return true;
      quietTurns = behind.every(({ decision, given }) => decision === given) ? quietTurns + 1 : 0;
      if (quietTurns < TURNS_TO_SKIP) return false;
      for (const watch of behind) watch.sent = watch.heard;
      return true;
    }, "a remote stream did not hear what the server sent");
  }

  open() {
    const { dice, checker } = this;
    const isRemote = dice.chance(REMOTE_SHARE);
    const method = dice.chance(0.8) ? "decide" : dice.pick(["decideEach", "decideAll"]);
    const kind = `${isRemote ? "remote " : ""}${method}`;
    const devices = Array.from({ length: method === "decide" ? 1 : dice.between(2, 6) }, () => this.#anyDevice());
    const watches = devices.map((device) => checker.watch(device, kind));
    if (method === "decideAll") for (const watch of watches) watch.awaits = devices;
    const subscriptions = Object.fromEntries(watches.map(({ id, device }) => [id, subscriptionOf(device, id)]));

    const hear = (id, { decision }) => {
      const watch = watches.find((each) => each.id === id);
      // A PERMIT that the log held up may have come between two equal refusals.
      const mayRepeat = method === "decideAll" || (isRemote && decision !== "PERMIT");
      if (!mayRepeat || watch.decision !== decision) checker.hear(watch, decision);
    };
    const listener = {
      decide: (decision) => hear(watches[0].id, decision),
      decideEach: ({ subscriptionId, decision }) => hear(subscriptionId, decision),
      decideAll: (decisions) => Object.entries(decisions).forEach((entry) => hear(...entry)),
    }[method];

    const abort = new AbortController();
    const question = method === "decide" ? subscriptions[watches[0].id] : subscriptions;
    const decisions = (isRemote ? this.remote : this.pdp)[method](question, { signal: abort.signal });
    const stream = { kind, isRemote, watches, hasEnded: false, stop: () => abort.abort() };
    if (dice.chance(0.5)) {
      stream.stop = decisions.subscribe(listener, () => (stream.hasEnded = true));
    } else {
      void (async () => {
        for await (const value of decisions) listener(value);
        stream.hasEnded = true;
      })();
    }
    this.#streams.push(stream);
    this.counts[isRemote ? "remoteStreams" : "streams"]++;
  }

  /** An embedded stream must be gone from the PDP when `stop` returns. */
  close(count) {
    let expected = this.pdp.status().streams;
    for (let left = Math.min(count, this.size); left > 0; left--) {
      const [{ isRemote, watches, stop }] = this.#streams.splice(this.dice.between(0, this.size - 1), 1);
      stop();
      for (const { id } of watches) this.checker.watches.delete(id);
      if (!isRemote) expected -= watches.length;
    }
    const leaked = this.pdp.status().streams - expected;
    if (leaked !== 0) throw new Violation(`the PDP still follows ${leaked} subscriptions that were stopped`);
  }

  /** With `mayWait`, also by the methods that wait for an attribute: for devices whose fix the broker has. */
  async ask(count, { mayWait }) {
    const questions = Array.from({ length: count }, async () => {
      const device = this.#anyDevice();
      const isRemote = this.dice.chance(0.3);
      const method = this.dice.pick(["decideOnceSync", "decideOnce", "decideAllOnce"]);
      const subscription = subscriptionOf(device, "once");
      if (method === "decideOnceSync" || !mayWait || !this.model.fixOf(device)) {
        return this.checker.answered(device, "decideOnceSync", this.pdp.decideOnceSync(subscription).decision);
      }
      const askedAt = this.now();
      const pdp = isRemote ? this.remote : this.pdp;
      const { decision } =
        method === "decideOnce"
          ? await pdp.decideOnce(subscription)
          : (await pdp.decideAllOnce({ subscription })).subscription;
      this.checker.answered(device, `${isRemote ? "remote " : ""}${method}`, decision, askedAt);
    });
    let isDone = false;
    const answers = Promise.all(questions).finally(() => (isDone = true));
    await Promise.all([answers, until(() => isDone, "a one-shot decision got no answer")]);
  }

  /** Asks about every device that a stream reads, and gives the event loop no turn. */
  expectNoPermit(when) {
    for (const { device } of [...this.checker.watches.values()]) {
      const { decision } = this.pdp.decideOnceSync(subscriptionOf(device, "once"));
      if (decision === "PERMIT") throw new Violation(`a question about device ${device} got a PERMIT ${when}`);
    }
  }

  /** Once the PDP is closed. The remote client is still open, so that only the server can have told it. */
  async expectWithdrawn() {
    const isWithdrawn = ({ watches }) => watches.every(({ decision }) => decision !== "PERMIT");
    await until(() => this.#streams.every(isWithdrawn), "a PERMIT outlives its PDP");
  }

  /** Once the remote client is closed too. */
  async expectEnded() {
    await until(() => this.#streams.every(({ hasEnded }) => hasEnded), "a stream did not end with its PDP");
    this.#streams = [];
    this.checker.watches.clear();
  }

  #anyDevice() {
    return this.dice.between(0, this.devices - 1);
  }
}
