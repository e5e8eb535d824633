import { AXIS_NAMES, DEGREES, KILOMETRE_AN_HOUR, KNOT, plainName, UNITS } from "@geosapl/pdp/tables";
import { quote, type Report } from "./report.ts";
import { TRACK_ROLES, type TrackOptions, type TrackRole } from "./track.ts";

type Role = TrackRole | "date" | "valid";

export interface Column {
  readonly index: number;
  readonly name: string;
  /** The unit that the name states, for `convert`. */
  readonly factor: number | undefined;
  readonly utc: boolean;
}

export type Layout = Partial<Record<Role, Column>> & { isTraccar: boolean };

/** The names of each role, in ranks: a name of an earlier rank wins, and two of one rank are ambiguous. */
const NAMES: Record<Role, string[]> = {
  time: [
    "fixtime tst",
    "time timestamp datetime dateandtime ts gpstime recordedat unixtime epoch zeit uhrzeit zeitstempel zeitpunkt datumzeit datumuhrzeit heure horodatage hora fechahora tijd",
    "devicetime isotst utc",
    "lastseen",
    "lastupdated",
    "positiontime locationtime measuredat capturedat",
  ],
  date: ["date datum fecha"],
  ...AXIS_NAMES,
  accuracy: ["accuracy horizontalaccuracy gpsaccuracy genauigkeit precision", "acc hacc eph"],
  altitude: ["altitude elevation ele hohe hoehe altitud", "alt altmsl height"],
  speed: ["speed geschwindigkeit vitesse velocidad", "vel velocity"],
  heading: ["heading kurs richtung", "course cog", "bearing"],
  device: [
    "deviceid",
    "device devicename gerat geraet",
    "topic imei uniqueid",
    "tracker trackerid vehicle vehicleid fahrzeug",
    "tid",
  ],
  valid: ["valid"],
};

const CLOCKS = new Map("utc gmt z iso iso8601 local s ms unix epoch".split(" ").map((name) => [name, 1]));
const suffixesOf = (role: Role): ReadonlyMap<string, number> => {
  if (role === "time" || role === "date") return CLOCKS;
  if (role === "longitude" || role === "latitude") return DEGREES;
  return role === "device" || role === "valid" ? new Map() : UNITS[role];
};

interface Meaning {
  role: Role;
  rank: number;
  suffix: string;
}

const MEANINGS = new Map<string, Meaning>();
for (const role of Object.keys(NAMES) as Role[]) {
  NAMES[role].forEach((names, rank) => {
    for (const name of names.split(" ")) {
      MEANINGS.set(name, { role, rank, suffix: "" });
      if (name.length < 3) continue;
      for (const suffix of suffixesOf(role).keys()) MEANINGS.set(name + suffix, { role, rank, suffix });
      if (suffixesOf(role) === CLOCKS) MEANINGS.set(`utc${name}`, { role, rank, suffix: "utc" });
    }
  });
}

/** Finds what the columns of a table, the keys of a JSON record or the elements of a GPX point hold. */
export class Columns {
  readonly #chosen = new Map<string, TrackRole>();
  readonly #unseen = new Map<TrackRole, string>();
  readonly #layouts = new Map<string, Layout>();
  #last: { names: readonly string[]; layout: Layout } = { names: [], layout: { isTraccar: false } };

  constructor(
    private readonly report: Report,
    private readonly given: NonNullable<TrackOptions["columns"]> = {},
  ) {
    for (const role of TRACK_ROLES) {
      const name = given[role];
      if (name === undefined) continue;
      this.#chosen.set(name.trim().toLowerCase(), role);
      this.#unseen.set(role, name);
    }
  }

  meaningOf(name: string): Meaning | undefined {
    const role = this.#chosen.get(name.trim().toLowerCase());
    const known = MEANINGS.get(plainName(name));
    if (!role) return known && this.given[known.role as TrackRole] === undefined ? known : undefined;
    const last = plainName(
      name
        .trim()
        .split(/[\s_([]/)
        .at(-1)!,
    );
    return { role, rank: 0, suffix: known?.role === role ? known.suffix : last };
  }

  layoutOf(names: readonly string[], line: number): Layout {
    const last = this.#last;
    if (last.names.length === names.length && last.names.every((name, at) => name === names[at])) return last.layout;
    const key = JSON.stringify(names);
    const layout = this.#layouts.get(key) ?? this.#find(names, line);
    if (this.#layouts.size < 1024 && key.length < 4096) this.#layouts.set(key, layout);
    this.#last = { names, layout };
    return layout;
  }

  /** Throws if a column that the user named has not been met. */
  checkChosen(line: number, hint?: string): void {
    for (const [role, name] of this.#unseen) {
      throw this.report.error(line, `--column ${role}= names ${quote(name)}, which is not in the file`, hint);
    }
  }

  #find(names: readonly string[], line: number): Layout {
    const plain = names.map(plainName);
    const isTraccar =
      plain.includes("fixtime") && ["protocol", "servertime", "devicetime"].some((name) => plain.includes(name));
    const layout: Layout = { isTraccar };
    const found = names.flatMap((name, index) => {
      const meaning = this.meaningOf(name);
      return meaning ? [{ ...meaning, name, index }] : [];
    });
    const ranks = new Map<Role, number>();
    for (const { role, rank, suffix, name, index } of found.sort((a, b) => a.rank - b.rank)) {
      const rival = layout[role];
      // Traccar's own columns come before the attributes of the device.
      if (rival && (ranks.get(role) !== rank || isTraccar || role === "valid")) continue;
      if (rival) {
        const message = `both ${quote(rival.name)} and ${quote(name)} could be the ${role}`;
        if (role === "date") throw this.report.error(line, message, "rename one");
        throw this.report.mendable(line, message, "nameColumn", `choose with --column ${role}=NAME`);
      }
      let factor = suffixesOf(role).get(suffix);
      if (role === "speed") factor ??= plain[index] === "vel" ? KILOMETRE_AN_HOUR : isTraccar ? KNOT : undefined;
      layout[role] = { index, name, factor, utc: /^(utc|gmt|z)$/.test(suffix) || plain[index] === "utc" };
      ranks.set(role, rank);
      this.#unseen.delete(role as TrackRole);
    }
    for (const name of names) {
      const role = this.meaningOf(name) ? undefined : MEANINGS.get(plainName(name.split(/[([]/, 1)[0]!))?.role;
      if (!role || !(role in UNITS) || layout[role]) continue;
      const hint = "the known units are m, km, ft, m/s, km/h, mph, kn and degrees";
      this.report.warn(line, `the ${role} in ${quote(name)} is not read, as its unit is not known`, hint);
    }
    if (!layout.time && layout.date) layout.time = layout.date;
    return layout;
  }
}
