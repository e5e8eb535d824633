import type { Verdict } from "@geosapl/engine";
import { byId, fillOnChange, setText } from "../dom.ts";
import { DECISION_SYMBOLS, symbol, type SymbolName } from "../marks.ts";

/** What stands in the banner when there is no decision. */
export interface Absence {
  title: string;
  reason: string;
  symbol: SymbolName;
}

export function showBanner(content: Absence | { decision: Verdict; reason: string }, basis: string): void {
  const [className, title, name] =
    "decision" in content
      ? [content.decision, content.decision, DECISION_SYMBOLS[content.decision]]
      : ["absent", content.title, content.symbol];
  byId("banner").className = className;
  fillOnChange(byId("banner-icon"), name, () => [symbol(name)]);
  setText(byId("decision"), title);
  setText(byId("reason"), content.reason);
  byId("reason").title = content.reason;
  setText(byId("basis"), basis);
}
