import type { Verdict } from "@geosapl/engine";
import type { DeviceTotals, Pdp } from "@geosapl/pdp";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Logs } from "./log/logs.ts";
import type { Memory } from "./memory.ts";

/** Requests count in plain numbers, which a scrape copies: a labelled prom-client call costs more than a decision. */
export class Metrics {
  readonly decisions: Record<Verdict, number> = { PERMIT: 0, DENY: 0, SUSPEND: 0, INDETERMINATE: 0, NOT_APPLICABLE: 0 };
  readonly refusals: Record<number, number> = {};
  streams = 0;
  stalledStreams = 0;
  unlogged = 0;
  retractions = 0;
  readonly registry = new Registry();

  readonly firstDecision = new Histogram({
    name: "sapl_decision_first_latency_seconds",
    help: "Time to the first decision of a stream, or of a one-shot request that was not answered at once.",
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers: [this.registry],
  });

  readonly streamDuration = new Histogram({
    name: "sapl_subscription_duration_seconds",
    help: "How long the streams that have ended were open.",
    buckets: [1, 10, 60, 600, 3600, 86_400],
    registers: [this.registry],
  });

  constructor(pdp: Pdp, { output, journal }: Logs, memory: Memory) {
    this.#counters("sapl_decisions_total", "Decisions, by outcome.", "decision", () => this.decisions);
    this.#counters("geosapl_refusals_total", "Refused requests, by HTTP status.", "status", () => this.refusals);
    this.#counter("geosapl_stalled_streams_total", "Streams cut because nobody read.", () => this.stalledStreams);
    this.#gauge("sapl_subscriptions_active", "Open event streams.", () => this.streams);
    this.#gauge("geosapl_subscriptions_open", "Subscriptions of open requests.", () => memory.subscriptions);
    this.#gauge(
      "geosapl_heap_reserved_ratio",
      "Share of limits.maxHeapBytes in use.",
      () => memory.reservedBytes / memory.maxHeapBytes,
    );
    this.#gauge("geosapl_log_failing", "1 while a log cannot be written.", () =>
      Number((journal?.fault ?? output?.fault) !== undefined),
    );
    this.#counter("geosapl_log_lost_lines_total", "Lines that the log did not take.", () => output?.lostLines ?? 0);
    this.#counter("geosapl_unlogged_decisions_total", "Decisions that failed for want of a log.", () => this.unlogged);
    this.#counter("geosapl_retracted_permits_total", "PERMITs that were logged and not given.", () => this.retractions);
    this.#gauge("geosapl_sources_open", "Open attribute sources.", () => pdp.status().sources.open);
    this.#gauge("geosapl_sources_failing", "Attribute sources that fail.", () =>
      pdp.status().sources.failing.reduce((sum, { count }) => sum + count, 0),
    );
    // A PDP of the user's own may have no tracker.
    const devices = (): Partial<DeviceTotals> => ({ ...pdp.status().devices });
    this.#gauge("geosapl_devices_tracked", "Devices that have a record.", () => devices().tracked ?? 0);
    this.#counter("geosapl_devices_evicted_total", "Records dropped at a limit.", () => devices().evicted ?? 0);
    this.#counter("geosapl_payloads_accepted_total", "Payloads that were fixes.", () => devices().accepted ?? 0);
    this.#counters(
      "geosapl_payloads_rejected_total",
      "Other payloads, by reason.",
      "reason",
      () => devices().rejected ?? {},
    );
    this.#counters(
      "geosapl_fixes_ignored_total",
      "Fixes that a policy did not believe.",
      "reason",
      () => devices().ignored ?? {},
    );
    this.#gauge("geosapl_policies_current", "1 if the last load worked.", () =>
      Number(pdp.status().state === "current"),
    );
    this.#gauge("process_resident_memory_bytes", "Resident memory.", () => process.memoryUsage.rss());
    this.#counter("process_cpu_seconds_total", "User and system CPU time.", () => {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    });
  }

  countRefusal(status: number): void {
    this.refusals[status] = (this.refusals[status] ?? 0) + 1;
  }

  #gauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ name, help, registers: [this.registry], collect: () => gauge.set(read()) });
  }

  #counter(name: string, help: string, read: () => number): void {
    const collect = (): void => {
      counter.reset();
      counter.inc(read());
    };
    const counter = new Counter({ name, help, registers: [this.registry], collect });
  }

  #counters(name: string, help: string, label: string, read: () => Record<string, number>): void {
    const collect = (): void => {
      counter.reset();
      for (const [value, count] of Object.entries(read())) counter.inc({ [label]: value }, count);
    };
    const counter = new Counter({ name, help, labelNames: [label], registers: [this.registry], collect });
  }
}
