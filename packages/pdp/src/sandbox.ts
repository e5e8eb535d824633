import { Engine, type LazyLibrary, type Library, type Logger, type PolicyTrace } from "@geosapl/engine";
import { VirtualClock, type Voter } from "@geosapl/engine";
import type { Diagnostic } from "@geosapl/language";
import { positionSourcesAmong, Tracker } from "@geosapl/location";
import { loadScript, type Script } from "@geosapl/sources";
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
  /** The default says nothing. */
  readonly logger?: Logger | undefined;
  /** The first document's own vote is the decision, with no combining algorithm above it. */
  readonly uncombined?: boolean | undefined;
  /** Hears of every finished evaluation of an explained decision, also one that changes nothing. */
  readonly onEvaluation?: ((documents: readonly PolicyTrace[]) => void) | undefined;
}

/** The real engine and attributes with no network, no secrets and no real time. Close it by `engine.close()`. */
export interface Sandbox {
  readonly engine: Engine;
  readonly clock: VirtualClock;
  readonly script: Script;
  readonly tracker: Tracker;
  readonly warnings: readonly Diagnostic[];
}

const ignore = (): void => undefined;
const SILENT: Logger = { info: ignore, warn: ignore, error: ignore };

/** Rejects with a PolicyError. */
export async function openSandbox(content: Content, options: SandboxOptions): Promise<Sandbox> {
  const { startMs, libraries = [], logger = SILENT, uncombined, onEvaluation } = options;
  const script = new (await loadScript()).Script(positionSourcesAmong(libraries));
  const clock = new VirtualClock(startMs);
  const scripted = script.libraries.filter(({ name }) => !libraries.some((own) => own.name === name));
  const findings = new Findings();
  const policies = await compilePolicies(content, new Catalogue([...scripted, ...libraries]), findings, options);

  const voter = (uncombined ? policies.voters[0] : undefined) ?? policies.root;
  const root = onEvaluation ? observed(voter, onEvaluation) : voter;
  const engine = new Engine(
    root,
    engineSettings({ clock, logger }, () => []),
  );
  const { host } = engine.broker;
  script.begin(host, policies.environment.variables);
  engine.replace(root, policies.environment, policies.calls);
  return { engine, clock, script, tracker: host.service(Tracker), warnings: findings.warnings };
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
