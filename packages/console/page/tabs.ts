import { byId } from "./dom.ts";

const NAMES = ["why", "policies", "fences", "replay"] as const;

export function showTab(chosen: (typeof NAMES)[number]): void {
  for (const name of NAMES) {
    const tab = byId(`${name}-tab`);
    tab.ariaSelected = String(name === chosen);
    tab.tabIndex = name === chosen ? 0 : -1;
    byId(name).hidden = name !== chosen;
  }
}

export function setUpTabs(): void {
  NAMES.forEach((name, index) => {
    const tab = byId(`${name}-tab`);
    tab.addEventListener("click", () => showTab(name));
    tab.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = NAMES.at(target % NAMES.length)!;
      showTab(next);
      byId(`${next}-tab`).focus();
    });
  });
  showTab("why");
}
