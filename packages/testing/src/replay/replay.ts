import type { JsonObject, Logger, StandIns, Subscription } from "@geosapl/engine";
import { formatDiagnostic } from "@geosapl/language";
import type { Content, SandboxOptions } from "@geosapl/pdp/internal";
import type { TrackPoint } from "../tracks/read-track.ts";
import { describeDevice, findDevices, type Retained } from "./devices.ts";
import { ReplayError } from "./errors.ts";
import type { PayloadShape } from "./move.ts";
import { type Binding, type Change, Player, undecidedBetween } from "./player.ts";
import { type DisorderRule, inOrder, ofDevices, type Track } from "./points.ts";

/** So that neither a long silence nor a long batch fills the memory, or keeps the caller waiting. */
const MOST_WAITING_CHANGES = 1000;
const POINTS_PER_STRETCH = 10_000;

export interface ReplayOptions {
  readonly subscription: Subscription;
  /** By default the track stands for the one device that each folder's policies read. */
  readonly bindings?: readonly Binding[] | undefined;
  /** The one device to take from a track of several, if the bindings name none. */
  readonly trackDevice?: string | undefined;
  readonly retained?: readonly Retained[] | undefined;
  readonly payload?: PayloadShape | undefined;
  readonly standIns?: StandIns | undefined;
  readonly libraries?: SandboxOptions["libraries"];
  /** What to do with a point that is older than one before it. The default is to refuse the track. */
  readonly disorder?: DisorderRule | undefined;
  /** How long the clock runs on after the last point. */
  readonly runOnMs?: number | undefined;
  /** Hears which device the track stands for, and of whatever was left out. */
  readonly logger: Logger;
}

/** What has happened since the stretch before. */
export interface Stretch {
  /** For each folder, in order of time. */
  readonly changes: readonly (readonly Change[])[];
  /** Where the clock stands. More may happen at this very time. */
  readonly timeMs: number;
  /** Counted from the start. */
  readonly points: number;
}

/** Plays a track through each of the folders, in step. Throws a ReplayError or a PolicyError. */
export async function* replay(
  folders: readonly Content[],
  track: Track,
  options: ReplayOptions,
): AsyncGenerator<Stretch> {
  const { bindings = [], trackDevice, disorder = "refuse", runOnMs = 0, logger } = options;
  const names = trackDevice === undefined ? bindings.flatMap(({ name }) => name ?? []) : [trackDevice];
  const players: Player[] = [];
  let [timeMs, points] = [0, 0];

  const stretch = (): Stretch => ({ changes: players.map(({ changes }) => changes.splice(0)), timeMs, points });
  const isFull = (): boolean => players.some(({ changes }) => changes.length >= MOST_WAITING_CHANGES);
  /** False if it stopped early, for the changes to be handed on. */
  const advanceTo = (end: number): boolean => {
    do {
      timeMs = players.reduce((time, { sandbox }) => Math.min(time, sandbox.clock.nextDueAt), end);
      for (const player of players) player.advanceTo(timeMs);
    } while (timeMs < end && !isFull());
    return timeMs === end;
  };

  try {
    const warn = (message: string): void => logger.warn(message);
    for await (const batch of inOrder(ofDevices(track, names, warn), disorder, warn)) {
      let index = 0;
      if (points === 0) {
        timeMs = batch[0]!.timeMs;
        const first = openingPoints(batch);
        await openPlayers(folders, first, options, players);
        points = index = first.length;
      }
      for (; index < batch.length; index++) {
        const point = batch[index]!;
        while (!advanceTo(point.timeMs)) yield stretch();
        for (const player of players) player.report(point);
        if (++points % POINTS_PER_STRETCH === 0 || isFull()) yield stretch();
      }
      yield stretch();
    }
    if (points === 0) throw new ReplayError("the track has no points");
    for (const end = timeMs + runOnMs; !advanceTo(end);) yield stretch();
    yield stretch();
    for (const caveat of new Set(players.flatMap((player) => player.caveats()))) logger.warn(caveat);
  } finally {
    await Promise.all(players.map(({ sandbox }) => sandbox.engine.close()));
  }
}

/** The first point, and those of other devices at the same time. */
function openingPoints(batch: readonly TrackPoint[]): readonly TrackPoint[] {
  const seen = new Set<string | undefined>();
  const end = batch.findIndex(({ timeMs, device }) => timeMs > batch[0]!.timeMs || seen.size === seen.add(device).size);
  return end < 0 ? batch : batch.slice(0, end);
}

/** Adds to `players` one by one, so that the caller can close those that were open when another failed. */
async function openPlayers(
  folders: readonly Content[],
  first: readonly TrackPoint[],
  options: ReplayOptions,
  players: Player[],
): Promise<void> {
  const { subscription, bindings = [], retained = [], payload, standIns, libraries, logger } = options;
  const guesses = bindings.length > 0 ? undefined : await guessDevices(folders, first[0]!.timeMs, options);
  for (const [index, content] of folders.entries()) {
    const own = guesses?.[index]?.map((device) => ({ device })) ?? bindings;
    const player = await Player.open(content, first, {
      subscription,
      bindings: own,
      isGuessed: !!guesses,
      retained,
      payload,
      standIns,
      libraries,
      logger,
    });
    players.push(player);
    for (const warning of player.sandbox.warnings) logger.warn(formatDiagnostic(warning));
  }
}

/** At most one device for each folder. */
async function guessDevices(
  folders: readonly Content[],
  startMs: number,
  { subscription, retained, standIns, libraries, logger }: ReplayOptions,
): Promise<(readonly JsonObject[])[]> {
  const found = await Promise.all(
    folders.map((content) => findDevices(content, subscription, startMs, retained, { standIns, libraries })),
  );
  const several = found.find(({ devices }) => devices.length > 1);
  if (several) throw undecidedBetween(several.devices);
  const names = new Set(found.flatMap(({ devices }) => devices.map(describeDevice)));
  if (names.size === 0) {
    throw new ReplayError(`the policies read no device for this subscription (${found[0]!.reason})`);
  }
  logger.info(`the track stands for ${[...names].join(" and ")}`);
  return found.map(({ devices }) => devices);
}
