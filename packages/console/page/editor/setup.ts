import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { byId } from "../dom.ts";
import { sapl } from "./sapl-language.ts";

const COLOURS = HighlightStyle.define([
  { tag: tags.self, class: "token-part" },
  { tag: [tags.number, tags.atom], class: "token-constant" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.string, class: "token-string" },
  { tag: tags.macroName, class: "token-call" },
]);

/** Lets CodeMirror's style sheet pass the content security policy. */
export function styleNonce(): Extension {
  return EditorView.cspNonce.of(byId("style-nonce", HTMLMetaElement).content);
}

// Left to itself, Chrome carries the colour of replaced text over in a style attribute, which the policy forbids.
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

/** What both editors share. Tab is left to move the focus. */
export function editorSetup(label: string, onChange: () => void): Extension {
  return [
    styleNonce(),
    typeOverSelection,
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.lineWrapping,
    EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) onChange();
    }),
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    highlightSpecialChars(),
    bracketMatching(),
    sapl,
    syntaxHighlighting(COLOURS),
  ];
}

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

const TYPING_PAUSE_MS = 300;

/** Runs an action once typing pauses. */
export class AfterTyping {
  #timer: number | undefined;
  #action: (() => void) | undefined;

  schedule(action: () => void): void {
    window.clearTimeout(this.#timer);
    this.#action = action;
    this.#timer = window.setTimeout(() => this.flush(), TYPING_PAUSE_MS);
  }

  flush(): void {
    const action = this.#action;
    this.#action = undefined;
    action?.();
  }
}
