import { holdsWithin, patience, Violation } from "./waiting.js";

/**
 * A stream on a new topic, which permits once it has the one message there. The broker serves each connection in order,
 * so the PDP then has all that was published or subscribed to before.
 */
export class Marker {
  topic;
  decision;
  #stop;
  #passed = 0;

  constructor({ pdp, broker }) {
    Object.assign(this, { pdp, broker });
  }

  get streams() {
    return this.#stop ? 1 : 0;
  }

  /** Whether a new marker passes in this much real time. */
  async passesWithin(ms) {
    const topic = (this.topic = `marker/${this.#passed++}`);
    this.publish();
    const stream = this.pdp.decide({ subject: "marker", action: "mark", resource: topic });
    // The last one ends only now, so that the PDP keeps its connection.
    const stop = stream.subscribe(({ decision }) => (this.decision = decision));
    this.close();
    this.#stop = stop;
    return holdsWithin(ms, () => this.decision === "PERMIT");
  }

  async pass() {
    if (!(await this.passesWithin(patience.ms))) throw new Violation("a marker did not pass");
  }

  publish() {
    this.broker.publish(this.topic, "here", { retain: true });
  }

  close() {
    this.#stop?.();
    this.#stop = this.decision = undefined;
  }
}
