import { setImmediate as settle } from "node:timers/promises";
import { messageOf, type PolicyTrace, type Subscription } from "@geosapl/engine";
import type { Sandbox } from "@geosapl/pdp/internal";
import type { Stage, Step } from "../syntax/tree.ts";
import { checkExpectation, type Observation } from "./expectations.ts";
import type { Mocks } from "./mocks.ts";
import { misuse } from "./stop.ts";

/** Time passes in this many slices, between which promises settle and the limit below is looked at. */
const SLICES = 1000;
const LEAST_SLICE_MS = 1000;
const MOST_EVALUATIONS = 200_000;

/** The finished evaluations of one scenario. */
export interface Evaluations {
  count: number;
  latest: readonly PolicyTrace[];
}

/** Plays the stages of one scenario against an open subscription. */
export class Player {
  #standing: Observation | undefined;
  #changes: Observation[] = [];
  #queue: Observation[] = [];

  constructor(
    private readonly sandbox: Sandbox,
    private readonly mocks: Mocks,
    private readonly evaluations: Readonly<Evaluations>,
  ) {}

  async subscribe(subscription: Subscription): Promise<void> {
    this.sandbox.engine.decideExplained(subscription).subscribe((decision) => {
      this.#standing = decision;
      this.#changes.push(decision);
      this.#queue.push(decision);
    });
    await settle();
  }

  /**
   * As in the reference, each value of a mock queues a decision, changed or not. How often time and devices cause an
   * evaluation is nothing that a test should know, so after those steps only the changes count.
   */
  async play({ steps, expectation }: Stage): Promise<void> {
    const isExact = steps.some(({ kind }) => kind !== "emit");
    for (const step of steps) {
      const changes = this.#changes.length;
      const { count } = this.evaluations;
      await this.take(step);
      const isWaiting = this.mocks.silent.length > 0 && this.evaluations.count === count;
      if (!isExact && this.#changes.length === changes && !isWaiting) this.#queue.push(...this.#present());
    }
    if (isExact) this.#queue = this.#changes.length > 0 ? [...this.#changes] : this.#present();
    checkExpectation(expectation, { queue: this.#queue, changes: this.#changes, isExact, silent: this.mocks.silent });
    if (isExact) this.#queue = [];
    this.#changes = [];
  }

  async take(step: Step): Promise<void> {
    const { script } = this.sandbox;
    try {
      if (step.kind === "emit") this.mocks.emit(step.id, step.value);
      else if (step.kind === "report") script.report(step.device, step.payload);
      else if (step.kind === "wait") await this.#wait(step.durationMs);
      else script[step.kind](step.device);
    } catch (cause) {
      misuse(step.line, messageOf(cause));
    }
    await settle();
  }

  /** The decision that stands, with the newest reasons for it. */
  #present(): Observation[] {
    return this.#standing ? [{ ...this.#standing, documents: this.evaluations.latest }] : [];
  }

  async #wait(durationMs: number): Promise<void> {
    const sliceMs = Math.max(LEAST_SLICE_MS, Math.ceil(durationMs / SLICES));
    for (let leftMs = durationMs; leftMs > 0; leftMs -= sliceMs) {
      this.sandbox.clock.advance(Math.min(sliceMs, leftMs));
      if (this.evaluations.count > MOST_EVALUATIONS) {
        throw new Error(`more than ${MOST_EVALUATIONS} evaluations; let less time pass, or start the clock later`);
      }
      await settle();
    }
  }
}
