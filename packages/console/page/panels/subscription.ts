import { EditorView } from "@codemirror/view";
import type { FolderNotice } from "../../src/protocol.ts";
import { byId, fillOnChange, note } from "../dom.ts";
import { AfterTyping, editorSetup, replaceText } from "../editor/setup.ts";

const BLANK = '{\n  "subject": "alice",\n  "action": "open",\n  "resource": "door"\n}';

export class SubscriptionPanel {
  readonly #examples = byId("examples", HTMLSelectElement);
  readonly #typing = new AfterTyping();
  readonly #view: EditorView;
  #hasStarted = false;

  constructor(onChange: () => void) {
    const edited = (): void => {
      this.#selectExample();
      this.#typing.schedule(onChange);
    };
    this.#view = new EditorView({ parent: byId("subscription"), extensions: editorSetup("Subscription", edited) });
    this.#examples.addEventListener("change", () => this.#use(this.#examples.value));
  }

  /** Undefined until the folder is known. */
  get text(): string | undefined {
    return this.#hasStarted ? this.#view.state.doc.toString() : undefined;
  }

  showExamples(examples: FolderNotice["examples"]): void {
    this.#examples.hidden = examples.length === 0;
    fillOnChange(this.#examples, examples, () => [
      Object.assign(new Option("Examples…", ""), { disabled: true }),
      ...examples.map(({ label, subscription }) => new Option(label, subscription)),
    ]);
    if (!this.#hasStarted) {
      this.#hasStarted = true;
      this.#use(examples[0]?.subscription ?? BLANK);
    }
    this.#selectExample();
  }

  showError(message: string | undefined): void {
    fillOnChange(byId("subscription-error"), message, () => [message !== undefined && note("error", message)]);
  }

  #use(subscription: string): void {
    replaceText(this.#view, subscription);
    this.#typing.flush();
  }

  #selectExample(): void {
    const { text } = this;
    if (this.#examples.value !== text) this.#examples.value = text ?? "";
    if (this.#examples.selectedIndex < 0) this.#examples.value = "";
  }
}
