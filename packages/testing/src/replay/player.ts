import type { Decision, Explanation, JsonObject, Logger, PolicyTrace, StandIns, Subscription } from "@geosapl/engine";
import { equals } from "@geosapl/engine";
import { type Content, openSandbox, type Sandbox, type SandboxOptions } from "@geosapl/pdp/internal";
import type { TrackPoint } from "../tracks/read-track.ts";
import { describeDevice, describeRejections, devicesRead, type Retained } from "./devices.ts";
import { ReplayError } from "./errors.ts";
import { type DeviceFix, moverFor, type PayloadShape } from "./move.ts";
import { type TurningCondition, turningConditions } from "./turning.ts";

/** A decision, and why it was made. */
export interface Ruling extends Decision {
  readonly reason: string;
  /** Empty for the first decision, and where only a value in an obligation has changed. */
  readonly conditions: readonly TurningCondition[];
}

export interface Change {
  readonly timeMs: number;
  /** `time`: no fix came, but a dwell ended, a fix grew too old or a window opened. */
  readonly cause: "start" | "fix" | "time";
  /** The last point at that time. */
  readonly point: TrackPoint;
  readonly ruling: Ruling;
}

/** One device of the policies, and the device in the track that moves it. Without a name, every point does. */
export interface Binding {
  readonly device: JsonObject;
  readonly name?: string | undefined;
}

export interface PlayerOptions {
  readonly subscription: Subscription;
  readonly bindings: readonly Binding[];
  /** Nobody chose the bindings, so they hold only while the policies read no other tracker. */
  readonly isGuessed: boolean;
  readonly retained: readonly Retained[];
  readonly payload?: PayloadShape | undefined;
  readonly standIns?: StandIns | undefined;
  readonly libraries?: SandboxOptions["libraries"];
  readonly logger?: Logger | undefined;
}

/** One subscription to one folder's policies, on a virtual clock that points move. */
export class Player {
  /** Whoever handles them takes them out. */
  readonly changes: Change[] = [];
  readonly #movers: readonly { name: string | undefined; move: (fix: DeviceFix) => void }[];
  #cause: Change["cause"] = "start";
  #hasNewReading = false;
  #hasFailedOnFix = false;

  private constructor(
    readonly sandbox: Sandbox,
    private readonly options: PlayerOptions,
    private point: TrackPoint,
  ) {
    const { bindings, payload } = options;
    this.#movers = bindings.map(({ name, device }) => ({ name, move: moverFor(sandbox, device, payload) }));
    sandbox.script.readings.onReading = () => void (this.#hasNewReading = true);
  }

  /** Subscribes when the points of the track's first instant have been reported. */
  static async open(content: Content, first: readonly TrackPoint[], options: PlayerOptions): Promise<Player> {
    let [before, latest]: (readonly PolicyTrace[] | undefined)[] = [];
    const onEvaluation = (documents: readonly PolicyTrace[]): void => void ([before, latest] = [latest, documents]);
    const { logger, standIns, libraries } = options;
    const sandbox = await openSandbox(content, {
      startMs: first[0]!.timeMs,
      logger,
      standIns,
      libraries,
      onEvaluation,
    });
    try {
      const player = new Player(sandbox, options, first[0]!);
      for (const { device, payload } of options.retained) sandbox.script.report(device, payload);
      for (const point of first) player.#move(point);
      sandbox.engine.decideExplained(options.subscription).subscribe((why) => player.#note(why, before));
      // A stream calls its listener at once only after this turn.
      await Promise.resolve();
      return player;
    } catch (cause) {
      await sandbox.engine.close();
      throw cause;
    }
  }

  advanceTo(timeMs: number): void {
    this.#cause = "time";
    this.sandbox.clock.advanceTo(timeMs);
    this.#checkGuess();
  }

  /** The clock must stand at the point's time. */
  report(point: TrackPoint): void {
    this.#cause = "fix";
    this.#move(point);
    this.#checkGuess();
  }

  /** What makes the result less than it seems. */
  caveats(): string[] {
    const { script } = this.sandbox;
    const { bindings, retained, payload } = this.options;
    const senders = [...bindings, ...retained].map(({ device }) => device);
    const read = script.readings.all.map(({ device }) => device);
    const silent = read.filter((device) => !senders.some((sender) => script.reaches(sender, device)));
    const unheard = senders.filter((sender) => !read.some((device) => script.reaches(sender, device)));
    const misread = read.filter((device) => {
      const own = senders.filter((sender) => script.reaches(sender, device));
      return device.fields !== undefined && own.length > 0 && !own.some(({ fields }) => equals(fields, device.fields));
    });
    const isShapeInDoubt =
      this.#hasFailedOnFix &&
      payload === undefined &&
      script.readings.all.some(
        ({ device, isRaw }) =>
          isRaw && device.traccar === undefined && bindings.some((own) => script.reaches(own.device, device)),
      );
    return [
      ...(isShapeInDoubt ? ["the policies failed on a fix, and may expect another shape of payload"] : []),
      ...misread.map((device) => `the policies read ${describeDevice(device)}: give the device with these fields`),
      ...silent.map((device) => `the policies read ${describeDevice(device)}, for which the track has nothing`),
      ...unheard.map((device) => `the policies never read ${describeDevice(device)}`),
      ...describeRejections(this.sandbox),
    ];
  }

  #move(point: TrackPoint): void {
    this.point = point;
    for (const { name, move } of this.#movers) if (name === undefined || name === point.device) move(point);
  }

  #note(explanation: Explanation, before: readonly PolicyTrace[] | undefined): void {
    const { decision, obligations, advice, resource, reason, documents } = explanation;
    const conditions = before ? turningConditions(before, documents) : [];
    this.#hasFailedOnFix ||= decision === "INDETERMINATE" && this.#cause !== "time";
    const ruling = { decision, obligations, advice, resource, reason, conditions };
    this.changes.push({ timeMs: this.sandbox.clock.now(), cause: this.#cause, point: this.point, ruling });
  }

  #checkGuess(): void {
    if (!this.#hasNewReading || !this.options.isGuessed) return;
    this.#hasNewReading = false;
    const guessed = this.options.bindings.map(({ device }) => device);
    const others = devicesRead(this.sandbox, this.options.retained).filter(
      (device) => !guessed.some((sender) => this.sandbox.script.reaches(sender, device)),
    );
    if (others.length > 0) throw undecidedBetween([...guessed, ...others]);
  }
}

export function undecidedBetween(devices: readonly JsonObject[]): ReplayError {
  const list = devices.map((device) => `\n  ${describeDevice(device)}`).join("");
  return new ReplayError(`it is not clear which device the track stands for; the policies read${list}`, "device");
}
