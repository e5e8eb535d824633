import type { StateNotice } from "../../src/protocol.ts";
import { byId, element, fillOnChange, setText } from "../dom.ts";
import { formatTime } from "../format.ts";
import { decisionBadge } from "../marks.ts";

export function showTimeline(state: StateNotice | undefined): void {
  const clock = state?.mode === "sandbox" ? "Sandbox clock" : "Now";
  setText(byId("clock"), state ? `${clock} ${formatTime(state.now)}` : "");
  const timeline = state?.timeline ?? [];
  fillOnChange(byId("timeline"), timeline, () => [
    timeline.length === 0 && element("li", "hint", "No decision yet."),
    ...timeline.toReversed().map(({ time, decision, reason }) => {
      const why = element("span", "hint", reason);
      return Object.assign(element("li", "", element("time", "", formatTime(time)), decisionBadge(decision), why), {
        title: reason,
      });
    }),
  ]);
}
