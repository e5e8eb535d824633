import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, lineNumbers } from "@codemirror/view";
import type { EditNotice, FolderNotice, Mode } from "../../src/protocol.ts";
import { byId, fillOnChange, note, setText } from "../dom.ts";
import { offsetAt, problemNote, type Reveal, toMark } from "../editor/problems.ts";
import { AfterTyping, editorSetup, replaceText, styleNonce } from "../editor/setup.ts";
import { showTab } from "../tabs.ts";

interface Edit {
  text: string;
  /** What was on disk when the edit began. */
  base: string;
  answer?: EditNotice;
}

/** The editor in which a change to a policy is tried. */
export class PoliciesPanel {
  readonly #choice = byId("policy-file", HTMLSelectElement);
  readonly #revert = byId("revert", HTMLButtonElement);
  readonly #view = new EditorView({ parent: byId("policy"), extensions: styleNonce() });
  readonly #typing = new AfterTyping();
  readonly #edits = new Map<string, Edit>();
  readonly #send: (file: string, text: string | null) => void;
  #disk = new Map<string, string>();
  #diskProblems: Pick<FolderNotice, "errors" | "warnings"> = { errors: [], warnings: [] };
  #file = "";
  #mode: Mode = "sandbox";
  #refusal: string | undefined;

  constructor(send: (file: string, text: string | null) => void) {
    this.#send = send;
    this.#choice.addEventListener("change", () => this.#open(this.#choice.value));
    this.#revert.addEventListener("click", () => {
      replaceText(this.#view, this.#disk.get(this.#file) ?? "");
      this.#typing.flush();
      this.#view.focus();
    });
  }

  get editCount(): number {
    return this.#edits.size;
  }

  get hasRefusedEdit(): boolean {
    return this.#refusal !== undefined || [...this.#edits.values()].some(({ answer }) => answer?.errors.length);
  }

  has(file: string): boolean {
    return this.#disk.has(file);
  }

  readonly reveal: Reveal = (file, line, column = 1) => {
    showTab("policies");
    if (file !== this.#file && this.has(file)) this.#open(file);
    this.#view.dispatch({ selection: { anchor: offsetAt(this.#view.state.doc, line, column) }, scrollIntoView: true });
    this.#view.focus();
  };

  resendEdits(): void {
    for (const [file, { text }] of this.#edits) this.#send(file, text);
  }

  showFolder({ documents, errors, warnings }: FolderNotice): void {
    this.#typing.flush();
    // As the editor would give it back.
    this.#disk = new Map(
      documents.map(({ file, text }) => [file, text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n")]),
    );
    this.#diskProblems = { errors, warnings };
    for (const [file, { text, answer }] of this.#edits) {
      if (!this.has(file)) this.#edits.delete(file);
      // The change may have saved this edit, or mended what it was refused for.
      else if (this.#disk.get(file) === text || answer?.errors.length) this.#try(file, text);
    }
    const isCurrent = this.has(this.#file) && this.#view.state.doc.toString() === this.#textOf(this.#file);
    if (isCurrent) this.#render();
    else this.#open(this.has(this.#file) ? this.#file : (documents[0]?.file ?? ""));
  }

  showAnswer(answer: EditNotice): void {
    const edit = this.#edits.get(answer.file);
    if (edit) edit.answer = answer;
    this.#refusal = undefined;
    this.#render();
  }

  showRefusal(message: string): void {
    this.#refusal = message;
    this.#render();
  }

  showMode(mode: Mode): void {
    this.#mode = mode;
    this.#render();
  }

  #textOf(file: string): string {
    return this.#edits.get(file)?.text ?? this.#disk.get(file) ?? "";
  }

  #open(file: string): void {
    this.#typing.flush();
    this.#file = file;
    const edited = (): void => this.#typing.schedule(() => this.#try(file, this.#view.state.doc.toString()));
    const extensions = [editorSetup("Policy", edited), lintGutter(), lineNumbers(), highlightActiveLine()];
    this.#view.setState(EditorState.create({ doc: this.#textOf(file), extensions }));
    this.#render();
  }

  #try(file: string, text: string): void {
    const base = this.#disk.get(file) ?? "";
    if (text === base) this.#edits.delete(file);
    else this.#edits.set(file, { base, ...this.#edits.get(file), text });
    this.#send(file, this.#edits.get(file)?.text ?? null);
  }

  #render(): void {
    const isEmpty = this.#disk.size === 0;
    byId("no-policies").hidden = !isEmpty;
    for (const id of ["policy-tools", "policy-status", "policy"]) byId(id).hidden = isEmpty;

    const files = [...this.#disk.keys()].map(
      (file) => [this.#edits.has(file) ? `${file} (edited)` : file, file] as const,
    );
    fillOnChange(this.#choice, files, () => files.map(([label, file]) => new Option(label, file)));
    this.#choice.value = this.#file;

    const edit = this.#edits.get(this.#file);
    this.#revert.disabled = !edit;
    setText(byId("policy-status"), this.#status(edit));
    this.#renderProblems(edit);
  }

  #status(edit: Edit | undefined): string {
    if (this.#mode === "live") return "Live mode runs the policies on disk. An edit counts only in the sandbox.";
    if (!edit) return "Type to try a change in the sandbox. No file is written.";
    if (edit.answer?.errors.length || this.#refusal) return "This edit is refused, so an earlier text decides.";
    const changed = edit.base === this.#disk.get(this.#file) ? "" : " The file has since changed on disk.";
    return `This edit decides in the sandbox. It is not saved.${changed}`;
  }

  #renderProblems(edit: Edit | undefined): void {
    const { errors, warnings } = edit?.answer ?? this.#diskProblems;
    const problems = [
      ...errors.map((problem) => ["error", problem] as const),
      ...warnings.map((problem) => ["warning", problem] as const),
    ];
    const own = problems.filter(([, { file }]) => file === this.#file);
    const { state } = this.#view;
    this.#view.dispatch(
      setDiagnostics(
        state,
        own.map(([severity, problem]) => toMark(state.doc, severity, problem)),
      ),
    );

    // An edit may be refused for a clash with another file. The folder's own errors stand above the tabs.
    const listed = problems.filter(([severity, { file }]) => (severity === "error" ? edit : file === this.#file));
    fillOnChange(byId("policy-problems"), [listed, this.#refusal], () => [
      this.#refusal !== undefined && note("error", this.#refusal),
      ...listed.map(([severity, problem]) =>
        problemNote(severity, problem, this.has(problem.file) ? this.reveal : undefined),
      ),
    ]);
  }
}
