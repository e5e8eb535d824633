import { type Cancel, Engine, type EngineSettings, ErrorValue, indeterminate, messageOf } from "@geosapl/engine";
import { maskSecrets, secretTexts, type SourceStatus, type Voter } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, formatDiagnostic, PolicyError } from "@geosapl/language";
import { type DeviceTotals, Tracker } from "@geosapl/location";
import { Catalogue } from "./loading/catalogue.ts";
import { Findings } from "./loading/findings.ts";
import { compilePolicies, configurationIdOf, type Policies } from "./loading/policies.ts";
import { Precedent } from "./loading/precedent.ts";
import { type CommonOptions, engineSettings, type Tuning } from "./options.ts";
import { type Origin, OriginGone } from "./origin.ts";

/** What is in force, and whether the last reload worked. */
export interface PdpStatus {
  /** `stale`: a reload failed, and the last good policies decide. `down`: there are none, and all is INDETERMINATE. */
  state: "current" | "stale" | "down";
  /** From pdp.json, or else a hash of the documents, variables and fences. */
  configurationId: string;
  /** When the policies in force were loaded, as ISO text. */
  loadedAt: string;
  documents: number;
  /** Why the last reload failed. Empty if it worked. */
  errors: Diagnostic[];
  /** What is doubtful in the policies in force. */
  warnings: Diagnostic[];
  /** Subscriptions that are followed, or that wait for an attribute. */
  streams: number;
  sources: SourceStatus;
  devices: DeviceTotals;
}

const GONE_VOTE = indeterminate(new ErrorValue("the policies are gone"));
const NO_POLICIES: Voter = { effects: 0, vote: () => GONE_VOTE };
const MOST_LOGGED_WARNINGS = 20;

/** Keeps an engine supplied with the newest policies that load whole. */
export class Keeper {
  readonly engine: Engine;
  readonly tracker: Tracker;
  readonly #settings: EngineSettings;
  readonly #catalogue: Catalogue;
  readonly #precedent = new Precedent();
  #policies: Policies | undefined;
  #secrets: readonly string[] = [];
  #loadedAt = 0;
  #state: PdpStatus["state"] = "down";
  #errors: readonly Diagnostic[] = [];
  #warnings: readonly Diagnostic[] = [];
  #reloads: Promise<unknown> = Promise.resolve();
  #stopFollowing: Cancel | undefined;
  #isClosed = false;

  constructor(
    readonly origin: Origin,
    options: CommonOptions & Tuning,
  ) {
    this.#settings = engineSettings(options, () => this.#secrets);
    this.#catalogue = new Catalogue(options.libraries);
    this.engine = new Engine(NO_POLICIES, this.#settings);
    this.tracker = this.engine.broker.host.service(Tracker);
  }

  /** Rejects with a PolicyError. */
  async start(follow: boolean): Promise<void> {
    await this.#load();
    const onChange = (): Promise<void> => this.reload().catch(() => undefined);
    if (follow) this.#stopFollowing = this.origin.follow?.(this.#settings.clock, onChange);
  }

  /** One at a time, so that an older reading never replaces a newer one. */
  reload(): Promise<void> {
    const reload = this.#reloads.then(() => (this.#isClosed ? undefined : this.#reload()));
    this.#reloads = reload.catch(() => undefined);
    return reload;
  }

  status(): PdpStatus {
    const policies = this.#policies!;
    return {
      state: this.#isClosed ? "down" : this.#state,
      configurationId: configurationIdOf(policies),
      loadedAt: new Date(this.#loadedAt).toISOString(),
      documents: policies.content.documents.length,
      errors: structuredClone([...this.#errors]),
      warnings: structuredClone([...this.#warnings]),
      streams: this.engine.watchers.size,
      sources: this.engine.broker.status(),
      devices: this.tracker.status(),
    };
  }

  /** The text without the secrets of the policies. */
  mask(text: string): string {
    return maskSecrets(text, this.#secrets);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#stopFollowing?.();
    this.origin.close?.();
    await Promise.all([this.engine.close(), this.#reloads]);
  }

  async #load(): Promise<void> {
    const findings = new Findings();
    const content = await this.origin.read(findings);
    const policies = await compilePolicies(content, this.#catalogue, findings, undefined, this.#precedent);
    if (this.#isClosed) return;
    this.origin.accept?.(findings);
    if (policies.content.documents.length === 0)
      this.#settings.logger.warn("there is no policy, so the default decides");
    // Those of the policies before stay masked, since their sources linger.
    const before = secretTexts(this.#policies?.environment.secrets);
    this.#secrets = [...secretTexts(policies.environment.secrets), ...before];
    this.#policies = policies;
    this.#loadedAt = this.#settings.clock.now();
    this.#state = "current";
    this.#errors = [];
    this.#warnings = findings.warnings;
    logWarnings(findings.warnings, this.#settings);
    this.engine.replace(policies.root, policies.environment, policies.calls);
  }

  async #reload(): Promise<void> {
    const { logger } = this.#settings;
    try {
      await this.#load();
      logger.info("reloaded the policies");
    } catch (cause) {
      if (this.#isClosed) return;
      const unexpected = diagnoseFile("policies", { code: "UNREADABLE", message: messageOf(cause) });
      this.#errors = cause instanceof PolicyError ? cause.diagnostics : [unexpected];
      if (cause instanceof OriginGone) {
        this.#state = "down";
        this.engine.replace(NO_POLICIES);
      } else if (this.#state === "current") {
        this.#state = "stale";
      }
      const outcome =
        this.#state === "down" ? "every decision is INDETERMINATE" : "the last good policies stay in force";
      logger.error(`the reload failed, so ${outcome}:\n${messageOf(cause)}`);
      throw cause;
    }
  }
}

function logWarnings(warnings: readonly Diagnostic[], { logger }: EngineSettings): void {
  for (const warning of warnings.slice(0, MOST_LOGGED_WARNINGS)) logger.warn(formatDiagnostic(warning));
  if (warnings.length > MOST_LOGGED_WARNINGS) logger.warn(`${warnings.length - MOST_LOGGED_WARNINGS} more warnings`);
}
