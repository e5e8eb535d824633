import { Engine, type LazyLibrary, type Library, type Logger, type PolicyTrace } from "@geosapl/engine";
import { VirtualClock, type Voter } from "@geosapl/engine";
import type { Diagnostic } from "@geosapl/language";
import { loadOfflineSources, type MemoryFeed } from "@geosapl/sources";
import { Catalogue } from "./loading/catalogue.ts";
import type { Content } from "./loading/content.ts";
import type { Trial } from "./loading/environment.ts";
import { Findings } from "./loading/findings.ts";
import { compilePolicies } from "./loading/policies.ts";
import { engineSettings } from "./options.ts";

export interface SandboxOptions extends Trial {
  /** Where the virtual clock starts, in milliseconds since the epoch. */
  readonly startMs: number;
  readonly libraries?: readonly (Library | LazyLibrary)[] | undefined;
  /** For a caller whose own libraries listen to it. */
  readonly feed?: MemoryFeed | undefined;
  /** The default says nothing. */
  readonly logger?: Logger | undefined;
  /** The first document's own vote is the decision, with no combining algorithm above it. */
  readonly uncombined?: boolean | undefined;
  /** Hears of every finished evaluation of an explained decision, also one that changes nothing. */
  readonly onEvaluation?: ((documents: readonly PolicyTrace[]) => void) | undefined;
}

/** The real engine and location logic with no network, no secrets and no real time. Close it by `engine.close()`. */
export interface Sandbox {
  readonly engine: Engine;
  readonly clock: VirtualClock;
  readonly feed: MemoryFeed;
  readonly warnings: readonly Diagnostic[];
}

const ignore = (): void => undefined;
const SILENT: Logger = { info: ignore, warn: ignore, error: ignore };

/** Rejects with a PolicyError. */
export async function openSandbox(content: Content, options: SandboxOptions): Promise<Sandbox> {
  const { startMs, libraries = [], logger = SILENT, uncombined, onEvaluation } = options;
  const { MemoryFeed, offlineSources } = await loadOfflineSources();
  const feed = options.feed ?? new MemoryFeed();
  const clock = new VirtualClock(startMs);
  const offline = offlineSources(feed).filter(({ name }) => !libraries.some((own) => own.name === name));
  const findings = new Findings();
  const policies = await compilePolicies(content, new Catalogue([...offline, ...libraries]), findings, options);

  const voter = (uncombined ? policies.voters[0] : undefined) ?? policies.root;
  const root = onEvaluation ? observed(voter, onEvaluation) : voter;
  const engine = new Engine(
    root,
    engineSettings({ clock, logger }, () => []),
  );
  engine.replace(root, policies.environment, policies.calls);
  return { engine, clock, feed, warnings: findings.warnings };
}

function observed({ effects, vote }: Voter, onEvaluation: (documents: readonly PolicyTrace[]) => void): Voter {
  return {
    effects,
    vote(frame) {
      const result = vote(frame);
      if (frame.trace && frame.waits === 0) onEvaluation(frame.trace.documents);
      return result;
    },
  };
}
