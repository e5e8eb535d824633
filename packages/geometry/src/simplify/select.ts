import { boundsOf } from "../bounds.ts";
import { GeometryError } from "../error.ts";
import { metresPerDegreeEast, metresPerDegreeNorth } from "../geodesy/ellipsoid.ts";
import type { Chain, Rank, Thin } from "./chain.ts";
import { corridor } from "./corridor.ts";
import { douglasPeucker } from "./douglas-peucker.ts";
import type { Settings } from "./options.ts";
import { radial } from "./radial.ts";
import { keepRing, type Refine, untangle } from "./untangle.ts";
import { visvalingam } from "./visvalingam.ts";

/** The lines or rings of one geometry. None is empty. */
export interface Group {
  readonly chains: readonly Chain[];
  readonly areRings: boolean;
}

/** The tolerance at quality 0, as a share of a geometry's size. */
const COARSEST_SHARE = 0.02;
/** The search for a tolerance covers this many halvings of the size, in so many steps each. */
const OCTAVES = 64;
const STEPS_PER_OCTAVE = 1024;

const METHODS: Record<Settings["method"], { readonly thin: Thin; readonly rank?: Rank }> = {
  "douglas-peucker": ranked(douglasPeucker),
  visvalingam: ranked(visvalingam),
  radial: { thin: radial },
  corridor: { thin: corridor },
};

function ranked(rank: Rank): { thin: Thin; rank: Rank } {
  const thin: Thin = (chain, first, last, tolerance) => {
    rank(chain, first, last, tolerance, (index) => (chain.kept[index] = 1));
  };
  return { thin, rank };
}

export function keepsTopology({ areRings }: Group, settings: Settings): boolean {
  return settings.preserveTopology ?? areRings;
}

/** Marks in each chain the vertices that stay. */
export function selectVertices(groups: readonly Group[], settings: Settings): void {
  if (settings.goal === "maxVertices") {
    selectAtMost(groups, settings);
    return;
  }
  for (const group of groups) {
    const tolerance = settings.goal === "quality" ? toleranceOfQuality(group, settings) : settings.amount;
    const refine = refiner(settings, tolerance);
    for (const chain of group.chains) refine(chain, 0, chain.last);
    mend(group, settings, refine);
  }
}

function refiner({ method }: Settings, tolerance: number): Refine {
  return (chain, first, last) => {
    METHODS[method].thin(chain, first, last, tolerance);
  };
}

function mend(group: Group, settings: Settings, refine: Refine): void {
  for (const chain of group.chains) keepRing(chain, refine);
  if (keepsTopology(group, settings)) untangle(group.chains, group.areRings, refine);
}

function toleranceOfQuality({ chains }: Group, settings: Settings): number {
  const length = sizeOf(chains, settings) * COARSEST_SHARE * (1 - settings.amount) ** 2;
  return settings.method === "visvalingam" ? length ** 2 : length;
}

/** The diagonal of the bounds, or the height for a series. */
function sizeOf(chains: readonly Chain[], { method, unit }: Settings): number {
  if (chains.length === 0) return 0;
  const { minX, minY, maxX, maxY } = boundsOf(chains.map(({ path }) => path));
  if (method === "corridor") return maxY - minY;
  const lat = (minY + maxY) / 2;
  const [east, north] = unit === "metres" ? [metresPerDegreeEast(lat), metresPerDegreeNorth(lat)] : [1, 1];
  return Math.hypot((maxX - minX) * east, (maxY - minY) * north);
}

/** Ever finer selections, numbered from 0. `apply` marks one, and returns how to refine it. */
interface Levels {
  readonly finest: number;
  readonly apply: (level: number) => Refine;
}

function selectAtMost(groups: readonly Group[], settings: Settings): void {
  const most = settings.amount;
  const chains = groups.flatMap((group) => group.chains);
  if (chains.reduce((sum, { last }) => sum + last + 1, 0) <= most) {
    for (const { kept } of chains) kept.fill(1);
    return;
  }

  const { rank } = METHODS[settings.method];
  const { finest, apply } = rank ? levelsByRank(chains, rank, most) : levelsByTolerance(chains, settings);
  const count = (): number => chains.reduce((sum, chain) => sum + chain.indices().length, 0);
  const fits = (level: number): boolean => {
    for (const chain of chains) chain.reset();
    const refine = apply(level);
    if (count() > most) return false;
    for (const group of groups) mend(group, settings, refine);
    return count() <= most;
  };
  if (fits(finest)) return;

  // Mending makes the count uneven, so this finds a level that fits, if not always the finest.
  let [fitting, tooFine] = [0, finest];
  while (tooFine - fitting > 1) {
    const level = (fitting + tooFine) >> 1;
    if (fits(level)) fitting = level;
    else tooFine = level;
  }
  if (!fits(fitting)) {
    throw new GeometryError(
      `"maxVertices" is too low: a line needs 2 positions, a ring 4, and more where edges would cross`,
    );
  }
}

/** Level n has the n weightiest vertices of all chains, beside their ends. */
function levelsByRank(chains: readonly Chain[], rank: Rank, most: number): Levels {
  const vertices: { kept: Uint8Array; index: number; weight: number }[] = [];
  for (const chain of chains) {
    rank(chain, 0, chain.last, -1, (index, weight) => vertices.push({ kept: chain.kept, index, weight }));
  }
  vertices.sort((a, b) => b.weight - a.weight);
  return {
    finest: Math.max(0, most - 2 * chains.length),
    apply(level) {
      for (const { kept, index } of vertices.slice(0, level)) kept[index] = 1;
      return () => undefined;
    },
  };
}

function levelsByTolerance(chains: readonly Chain[], settings: Settings): Levels {
  const size = sizeOf(chains, settings);
  return {
    finest: OCTAVES * STEPS_PER_OCTAVE,
    apply(level) {
      const refine = refiner(settings, level === 0 ? Infinity : size * 2 ** (1 - level / STEPS_PER_OCTAVE));
      for (const chain of chains) refine(chain, 0, chain.last);
      return refine;
    },
  };
}
