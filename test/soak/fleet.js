/** Devices move on a line of whole numbers, from 0 to this. */
const LENGTH = 100;
const REPORT_EVERY_MS = 1000;
const JUNK = [
  "",
  "offline",
  '{"battery":17}',
  "[1,2",
  '{"lat":47,"lon":8.05,"time":"soon"}',
  Buffer.from([0xff, 0xfe]),
];

export const LATITUDE = 47;
export const longitudeOf = (x) => 8 + x / 1000;

/** Two in three devices are under a filter that the PDP follows, when it follows any. */
export const FOLLOWED = "fleet/followed/+";
export const topicOf = (device) => `fleet/${device % 3 === 0 ? "other" : "followed"}/${device}`;

/** Publishes what the devices say, and tells the model what of it counts. */
export class Fleet {
  counts = { fixes: 0, ignored: 0, unreadable: 0, silences: 0 };
  /** Whether the PDP's wall clock is behind the devices'. */
  isAhead = false;
  #positions;
  #dueAt;

  constructor(devices, { broker, model, dice, now }) {
    Object.assign(this, { broker, model, dice: dice.fork(), now });
    this.#positions = Int32Array.from({ length: devices }, () => dice.between(0, LENGTH));
    this.#dueAt = new Float64Array(devices);
  }

  /** Lets those report whose time has come. */
  move() {
    const { dice } = this;
    const now = this.now();
    for (const [device, dueAt] of this.#dueAt.entries()) {
      if (dueAt > now) continue;
      // After an outage or a rest, they spread out again.
      const isOverdue = now - dueAt > REPORT_EVERY_MS;
      this.#dueAt[device] = now + (isOverdue ? dice.between(0, REPORT_EVERY_MS) : REPORT_EVERY_MS);
      if (!isOverdue) this.#act(device);
    }
  }

  /** Half of the devices report from outside every fence, and then stay silent for a while. */
  leave() {
    for (const device of this.#positions.keys()) {
      if (this.dice.chance(0.5)) continue;
      this.#report(device, (this.#positions[device] = this.dice.pick([0, LENGTH])));
      this.#dueAt[device] = this.now() + 4 * REPORT_EVERY_MS;
    }
  }

  reportAll() {
    for (const [device, x] of this.#positions.entries()) this.#report(device, x);
  }

  /** Every device is inside for one fix. */
  dartIn() {
    for (const device of this.#positions.keys()) this.#report(device, LENGTH / 2);
    this.reportAll();
  }

  /**
   * Sends what must change nothing. A new reader starts with the latest message that its connection has seen, so no
   * subscription may be under way, and the true fix is repeated after it.
   */
  chatter() {
    const devices = this.#positions.length;
    for (let left = Math.ceil(devices / 50); left > 0; left--) {
      const device = this.dice.between(0, devices - 1);
      const fix = this.model.fixOf(device);
      // After a fix that was dated ahead, an older one puts the device in doubt.
      if (fix && !fix.isAhead) this.#sendIgnored(device, fix);
    }
  }

  #act(device) {
    const { dice } = this;
    const x = Math.min(LENGTH, Math.max(0, this.#positions[device] + dice.between(-20, 20)));
    this.#positions[device] = x;
    if (dice.chance(0.05)) this.#report(device, dice.pick([0, LENGTH]));
    this.#report(device, x);
    if (dice.chance(0.02)) this.#sendUnreadable(device);
    if (dice.chance(0.04)) {
      this.#dueAt[device] += dice.between(1000, 7000);
      this.counts.silences++;
    }
  }

  #report(device, x) {
    const time = this.now();
    this.broker.publish(topicOf(device), payloadOf(x, time), { retain: true });
    this.model.reported(device, { x, time, isAhead: this.isAhead }, time);
    this.counts.fixes++;
  }

  /** Junk, an old fix or one from the future. */
  #sendIgnored(device, { x, time }) {
    const { dice } = this;
    const elsewhere = (x + LENGTH / 2) % LENGTH;
    const misdated = [time - dice.between(1, 2000), time + 3_600_000].map((when) => payloadOf(elsewhere, when));
    this.broker.publish(topicOf(device), dice.pick([dice.pick(JUNK), ...misdated]));
    this.broker.publish(topicOf(device), payloadOf(x, time));
    this.counts.ignored++;
  }

  #sendUnreadable(device) {
    this.broker.publish(topicOf(device), '{"lat":4', { retain: true, properties: { contentType: "application/json" } });
    this.model.reported(device, null, this.now());
    this.counts.unreadable++;
  }
}

export function payloadOf(x, time) {
  return JSON.stringify({ lat: LATITUDE, lon: longitudeOf(x), time });
}
