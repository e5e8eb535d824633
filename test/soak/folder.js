import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FOLLOWED, LATITUDE, longitudeOf } from "./fleet.js";
import { DWELL_MS, GROUPS, SILENCE_TIMEOUT_MS } from "./model.js";

export const FIRST_RULES = { barred: 0, west: 25, east: 75, edgePoints: 2, maxAgeMs: 3000, follows: false };

const LARGE_EDGE_POINTS = 4000;

const policyText = ({ barred }, revision) => `policy "door, revision ${revision}"
permit
  action == "open";
  resource.group != ${barred};
  {"mqtt": resource.topic}.<location.inside(fences.yard)>;
`;

const GATE = `policy "gate"
permit
  action == "dwell";
  {"mqtt": resource}.<location.inside(fences.yard, {"dwellMs": ${DWELL_MS}})>;
`;

/** The tracker subtracts fences too, but only after some edits. */
const WARM_UP = 'policy "warm-up" permit action == "subtract"; geo.difference(fences.yard, resource) != null;';

function fenceText({ west, east, edgePoints }, revision) {
  const [left, right] = [longitudeOf(west - 0.5), longitudeOf(east + 0.5)];
  // Subtracting fences that share thousands of edges can take so long that the PDP gives up, and loses a dwell.
  const [south, north] = [LATITUDE - 0.01 - (revision % 100) / 1e5, LATITUDE + 0.01];
  const along = (_, index) => [left + ((right - left) * index) / (edgePoints - 1), south];
  const ring = [...Array.from({ length: edgePoints }, along), [right, north], [left, north], [left, south]];
  return JSON.stringify({
    type: "Feature",
    properties: { revision },
    geometry: { type: "Polygon", coordinates: [ring] },
  });
}

function configText({ maxAgeMs, follows }, revision, { devices, mqtt }) {
  const mqttPipConfig = { brokerAddress: "127.0.0.1", silenceTimeoutMs: SILENCE_TIMEOUT_MS, ...mqtt };
  const LOCATION_CONFIG = { maxAgeMs, maxFollowedDevices: devices, follow: follows ? [{ mqtt: FOLLOWED }] : [] };
  return JSON.stringify({ variables: { revision, mqttPipConfig, LOCATION_CONFIG } });
}

/** For each file: its text, a change of the rules in it, and a fault. */
const FILES = {
  "door.sapl": {
    text: policyText,
    change: (dice) => ({ barred: dice.between(0, GROUPS - 1) }),
    spoil: (text) => `${text}  geo.contians(fences.yard, resource);\n`,
  },
  "fences/yard.geojson": {
    text: fenceText,
    // The larger fence is read on another thread.
    change: (dice) => ({
      west: dice.between(10, 40),
      east: dice.between(60, 90),
      edgePoints: dice.pick([2, 2, LARGE_EDGE_POINTS]),
    }),
    spoil: (text) => text.slice(0, -10),
  },
  "pdp.json": {
    text: configText,
    change: (dice, { follows }) => ({ maxAgeMs: dice.pick([3000, 3500, 4000]), follows: !follows }),
    spoil: (text) => text.replace("maxAgeMs", "maxAge"),
  },
};

/** The policy folder. Each edit replaces one file, by rename. */
export class Folder {
  rules = FIRST_RULES;
  counts = { reloads: 0, faultyReloads: 0 };
  #root = mkdtempSync(join(tmpdir(), "geosapl-soak-"));
  #revision = 0;
  #spoilt;

  constructor(site, dice) {
    this.site = site;
    this.dice = dice.fork();
    this.directory = join(this.#root, "policies");
    mkdirSync(join(this.directory, "fences"), { recursive: true });
    for (const name of Object.keys(FILES)) this.#save(name, this.#text(name, this.rules));
    this.#save("warm-up.sapl", WARM_UP);
    this.#save("gate.sapl", GATE);
    this.#save("marker.sapl", 'policy "marker" permit action == "mark"; resource.<mqtt.messages> == "here";');
  }

  get isSpoilt() {
    return this.#spoilt !== undefined;
  }

  /** Changes a file, or mends the spoilt one. A fault comes with a change that must not take effect. */
  edit({ maySpoil }) {
    const name = this.#spoilt ?? this.dice.pick(Object.keys(FILES));
    const rules = { ...this.rules, ...FILES[name].change(this.dice, this.rules) };
    if (maySpoil && !this.isSpoilt && this.dice.chance(0.3)) {
      this.#save(name, FILES[name].spoil(this.#text(name, rules)));
      this.#spoilt = name;
      this.counts.faultyReloads++;
    } else {
      this.#adopt(name, rules);
    }
  }

  /** Has each kind of edit read once, and leaves the rules as they were. */
  async rehearse(reload) {
    for (const [name, { spoil }] of Object.entries(FILES)) {
      const text = this.#text(name, { ...this.rules, edgePoints: LARGE_EDGE_POINTS });
      for (const version of [spoil(text), text, this.#text(name, this.rules)]) {
        this.#save(name, version);
        await reload();
      }
    }
  }

  stopFollowing() {
    this.#adopt("pdp.json", { ...this.rules, follows: false });
  }

  /** So that the heap holds the same at each rest. */
  shrinkFence() {
    this.#adopt("fences/yard.geojson", { ...this.rules, edgePoints: 2 });
  }

  remove() {
    rmSync(this.#root, { recursive: true, force: true });
  }

  #adopt(name, rules) {
    this.#save(name, this.#text(name, rules));
    this.rules = rules;
    this.#spoilt = undefined;
    this.counts.reloads++;
  }

  #text(name, rules) {
    return FILES[name].text(rules, ++this.#revision, this.site);
  }

  #save(name, text) {
    const draft = join(this.#root, "draft");
    writeFileSync(draft, text);
    renameSync(draft, join(this.directory, name));
  }
}
