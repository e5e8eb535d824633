import { type ErrorValue, type Logger, stringifyJson } from "@geosapl/engine";
import type { DeviceRecord } from "./record.ts";
import type { TrackerClock } from "./tracker-clock.ts";

const LOG_PERIOD_MS = 60_000;
/** A whole fleet may have one fault, and must not flood the log with it. */
const MOST_LINES_A_PERIOD = 100;
const LONGEST_NAME = 300;

/** What has become of all payloads since the start. It names no device. */
export interface DeviceTotals {
  /** How many records the tracker holds. */
  tracked: number;
  accepted: number;
  /** By reason. */
  rejected: Record<string, number>;
  /** Accepted fixes that the options of some policy did not believe, by reason. */
  ignored: Record<string, number>;
  /** Records that were dropped to stay within a limit. */
  evicted: number;
}

/** Counts what is dropped, and says so in the log. */
export class Totals implements DeviceTotals {
  tracked = 0;
  accepted = 0;
  readonly rejected: Record<string, number> = {};
  readonly ignored: Record<string, number> = {};
  evicted = 0;
  #periodEndsAt = -Infinity;
  #lines = 0;
  #evictionLoggedAt = -Infinity;

  constructor(
    private readonly logger: Logger,
    private readonly clock: TrackerClock,
  ) {}

  /** The record has counted the message already. Its first rejection for each reason is logged. */
  count(record: DeviceRecord | undefined, rejection: ErrorValue | undefined): void {
    if (!rejection) {
      this.accepted++;
      return;
    }
    const { code, message } = rejection;
    this.rejected[code] = (this.rejected[code] ?? 0) + 1;
    if ((record ?? this).rejected?.[code] !== 1) return;
    this.#warn(`a payload of ${record ? nameOf(record) : "no device"} was rejected (${code}): ${message}`);
  }

  countIgnored(record: DeviceRecord, { code, message }: ErrorValue): void {
    this.ignored[code] = (this.ignored[code] ?? 0) + 1;
    if (record.ignored?.[code] === 1) this.#warn(`a policy ignores a fix of ${nameOf(record)} (${code}): ${message}`);
  }

  #warn(message: string): void {
    const now = this.clock.now();
    if (now >= this.#periodEndsAt) [this.#periodEndsAt, this.#lines] = [now + LOG_PERIOD_MS, 0];
    if (++this.#lines <= MOST_LINES_A_PERIOD) {
      this.logger.warn(`${message}. Further ones are only counted`);
    } else if (this.#lines === MOST_LINES_A_PERIOD + 1) {
      this.logger.warn("payloads of further devices are being rejected, and for a minute they are only counted");
    }
  }

  countEviction(record: DeviceRecord, setting: string): void {
    this.evicted++;
    const now = this.clock.now();
    if (now - this.#evictionLoggedAt < LOG_PERIOD_MS) return;
    this.#evictionLoggedAt = now;
    this.logger.warn(
      `the record of ${nameOf(record)} was evicted to stay within ${setting}: ${this.evicted} evicted so far`,
    );
  }
}

function nameOf(record: DeviceRecord): string {
  return stringifyJson(record.address.deviceOf(record)).slice(0, LONGEST_NAME);
}
