import assert from "node:assert/strict";
import { brazil, BRAZIL_BOX, positionsIn, seededRandom } from "../data.js";
import { jstsLocator } from "../peers.js";
import { startProcess } from "./calls.js";
import { startMosquitto } from "./mosquitto.js";

const isInside = jstsLocator(brazil().geometry);
const PLACES = positionsIn(BRAZIL_BOX, 50_000)
  .map((position) => position.map((degrees) => Number(degrees.toFixed(6))))
  .map((coordinates) => ({ coordinates, inside: isInside(coordinates) }));

/** Devices that jump about Brazil's bounding box, and the process that listens to them. */
class Fleet {
  #random = seededRandom(3);

  constructor(publisher, subscriber, kind, name, devices) {
    Object.assign(this, { publisher, subscriber, kind, name });
    this.inside = new Uint8Array(devices);
    this.order = [...this.inside.keys()];
    for (let last = devices - 1; last > 0; last--) {
      const other = this.#pick(last + 1);
      [this.order[last], this.order[other]] = [this.order[other], this.order[last]];
    }
    this.turn = 0;
  }

  #pick(count) {
    return Math.floor(this.#random() * count);
  }

  /** The next devices report once each. Every decision is checked against jsts. */
  async report(count, perSecond) {
    const isBare = this.kind === "bare";
    const reports = [];
    let changes = 0;
    for (let index = 0; index < count; index++, this.turn++) {
      const device = this.order[this.turn % this.order.length];
      const isFirst = this.turn < this.order.length;
      // The last report changes a decision, so that its arrival shows.
      let place;
      do place = PLACES[this.#pick(PLACES.length)];
      while (index === count - 1 && Number(place.inside) === this.inside[device]);
      if (isBare || isFirst || Number(place.inside) !== this.inside[device]) changes++;
      this.inside[device] = place.inside;
      reports.push([device, place.coordinates]);
    }
    await this.subscriber.call("begin");
    const sentAt = await this.publisher.call("publish", this.name, reports, perSecond);
    const { cpuNs, heardAt, permits } = await this.subscriber.call("finish", changes);
    if (!isBare) assert.deepEqual(permits, this.inside, `${this.name} disagrees with jsts`);
    const delays = reports.map(([device], index) => heardAt[device] - sentAt[index]).filter((delay) => delay > 0);
    return { cpuNs: cpuNs / count, delays };
  }

  async heapPerStream() {
    return (await this.subscriber.call("heapGrowth")) / this.order.length;
  }
}

/** Gives `work` a function that opens fleets on one Mosquitto, and ends all of it afterwards. */
export async function withFleets(work) {
  const broker = await startMosquitto();
  const running = [broker];
  const start = (file) => {
    running.push(startProcess(new URL(file, import.meta.url)));
    return running.at(-1);
  };
  try {
    const publisher = start("publisher.js");
    await publisher.call("connect", broker.port);
    return await work(async (kind, devices) => {
      const name = `fleet${running.length}`;
      const subscriber = start("subscriber.js");
      await subscriber.call("open", broker.port, kind, name, devices);
      return new Fleet(publisher, subscriber, kind, name, devices);
    });
  } finally {
    for (const each of running.reverse()) each.stop();
  }
}
