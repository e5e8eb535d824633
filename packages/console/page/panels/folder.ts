import type { FolderNotice } from "../../src/protocol.ts";
import { byId, element, fillOnChange, setText } from "../dom.ts";
import { problemNote, type Reveal } from "../editor/problems.ts";

/** The folder's name, and why it cannot be loaded. */
export function showFolder({ name, errors, documents }: FolderNotice, reveal: Reveal): void {
  document.title = `${name} · geosapl console`;
  setText(byId("folder-name"), name);
  const isDocument = (path: string): boolean => documents.some(({ file }) => file === path);
  fillOnChange(byId("folder-errors"), errors, () => [
    errors.length > 0 &&
      element("p", "", element("strong", "", "The folder cannot be loaded."), " Its last good state, if any, decides."),
    ...errors.map((error) => problemNote("error", error, isDocument(error.file) ? reveal : undefined)),
  ]);
}
