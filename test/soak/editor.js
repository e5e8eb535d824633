import { BOUNDS_MS } from "./model.js";
import { EXACT } from "./pace.js";
import { patience, Violation } from "./waiting.js";

/** Edits the folder, one edit at a time. Some are left for the PDP to find, and for some it is told to reload. */
export class Editor {
  #edits = 0;
  /** The one that the PDP has yet to read. */
  #edit;

  constructor({ pdp, folder, model, dice, now }) {
    Object.assign(this, { pdp, folder, model, dice: dice.fork(), now });
  }

  /** Whether the PDP has read the folder as it is, and taken it. */
  get isDone() {
    return !this.#edit && !this.folder.isSpoilt;
  }

  /** `edits` is "any", "mend" or "none". */
  async step(edits) {
    const wantsEdit = edits === "any" ? this.dice.chance(0.1) : edits === "mend" && this.folder.isSpoilt;
    if (wantsEdit && !this.#edit) await this.#start({ maySpoil: edits === "any" });
    if (this.#edit) this.#follow();
  }

  async #start(options) {
    const { folder, pdp } = this;
    const { configurationId } = pdp.status();
    folder.edit(options);
    const isTold = this.#edits++ % 3 === 0;
    this.#edit = { configurationId, at: this.now(), realAt: performance.now(), isTold };
    if (!folder.isSpoilt) this.model.edited(folder.rules, this.now());
    if (!isTold) return;
    const wasRefused = await pdp.reload().then(
      () => false,
      () => true,
    );
    if (wasRefused !== folder.isSpoilt)
      throw new Violation(`reload() ${wasRefused ? "refused a good" : "took a faulty"} folder`);
  }

  #follow() {
    const { folder, model } = this;
    const { state, configurationId } = this.pdp.status();
    const isNew = configurationId !== this.#edit.configurationId;
    if (folder.isSpoilt && isNew) throw new Violation("a faulty folder was loaded");
    if (folder.isSpoilt ? state === "stale" : state === "current" && isNew) {
      if (!folder.isSpoilt) model.reloaded(this.now());
      this.#edit = undefined;
      return;
    }
    // The PDP paces its looks by real time, so a stepped clock gives no bound here.
    const { at, realAt, isTold } = this.#edit;
    const realMs = Math.round(performance.now() - realAt);
    const isLate = model.pace === EXACT ? realMs > patience.ms : at < model.pace.ago(this.now(), BOUNDS_MS.reload);
    if (isTold || isLate) throw new Violation(`an edit was not read in time: ${realMs} ms`);
  }
}
