/** A string becomes a text node, so nothing that is built here is ever read as markup. */
export type Child = Node | string | false | undefined;

const present = (children: Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...present(children));
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

export function note(kind: "error" | "warning", ...children: Child[]): HTMLElement {
  return element("div", `note ${kind}`, ...children);
}

export function byId(id: string): HTMLElement;
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

const shown = new WeakMap<Element, string>();

/** Fills only if `data` has changed. A state comes every second, and must not take focus or repeat an announcement. */
export function fillOnChange(parent: Element, data: unknown, render: () => Child[]): void {
  const key = JSON.stringify([data]);
  if (shown.get(parent) === key) return;
  shown.set(parent, key);
  fill(parent, ...render());
}

export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function onFileChosen(input: HTMLInputElement, use: (file: File) => void): void {
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    // Otherwise the same file could not be chosen again.
    input.value = "";
    if (file) use(file);
  });
}
