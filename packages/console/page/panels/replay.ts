import type { ReplayAnswer } from "../../src/protocol.ts";
import { button, byId, type Child, element, fill, note, onFileChosen } from "../dom.ts";
import { formatCount, formatDateTime, formatDuration, formatTime, messageOf } from "../format.ts";
import type { Stretch, TrackLayer } from "../map/track-layer.ts";
import { decisionBadge, lineSample } from "../marks.ts";
import { showTab } from "../tabs.ts";

const LISTED_STRETCHES = 500;

type Upload = (file: File, options: Record<string, string>) => Promise<ReplayAnswer>;

interface Run {
  file: File;
  isOutdated: boolean;
  isDrawn: boolean;
}

export class ReplayPanel {
  readonly #form = byId("track-form", HTMLFormElement);
  readonly #status = byId("replay-status");
  readonly #layer: TrackLayer;
  readonly #upload: Upload;
  /** The latest. The answer to any other comes too late. */
  #run: Run | undefined;

  constructor(layer: TrackLayer, upload: Upload) {
    this.#layer = layer;
    this.#upload = upload;
    const input = byId("track-file", HTMLInputElement);
    onFileChosen(input, (file) => void this.replay(file));
    byId("clear-track").addEventListener("click", () => {
      this.#clear();
      input.focus();
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#run) void this.replay(this.#run.file);
    });
    this.#clear();
  }

  async replay(file: File): Promise<void> {
    showTab("replay");
    const run: Run = { file, isOutdated: false, isDrawn: false };
    this.#run = run;
    this.#show([], element("p", "empty", `Replaying ${file.name}…`));
    const options = [...new FormData(this.#form)].filter((entry): entry is [string, string] => entry[1] !== "");
    const answer = await this.#upload(file, Object.fromEntries(options)).catch(messageOf);
    if (this.#run !== run) return;
    if (typeof answer === "string") {
      byId("track-options", HTMLDetailsElement).open = true;
      this.#show([], note("error", element("strong", "", "This track cannot be replayed"), element("p", "", answer)));
      return;
    }
    const { points, stretches, warnings } = answer;
    const counts = `${formatCount(points, "point")}, ${formatCount(stretches.length, "stretch", "stretches")}`;
    this.#show(
      stretches,
      element("div", "heading", element("strong", "", file.name), element("span", "hint", counts)),
      ...warnings.map((warning) => note("warning", warning)),
    );
    this.#layer.zoomTo(stretches);
    run.isDrawn = true;
    if (run.isOutdated) this.outdate();
  }

  /** The subscription or the policies have changed, so the track's colours no longer hold. */
  outdate(): void {
    const run = this.#run;
    if (!run) return;
    run.isOutdated = true;
    if (!run.isDrawn) return;
    run.isDrawn = false;
    byId("map").classList.add("outdated");
    const again = button("link", () => void this.replay(run.file), "Replay again");
    this.#status.append(note("warning", "The subscription or the policies have changed since. ", again));
  }

  #clear(): void {
    this.#run = undefined;
    const invitation =
      "Drop a GPX or CSV track on the page to see what would have been decided along it, for this subscription and with your edits.";
    this.#show([], element("p", "empty", invitation));
  }

  #show(stretches: Stretch[], ...status: Child[]): void {
    byId("clear-track").hidden = !this.#run;
    byId("map").classList.remove("outdated");
    fill(this.#status, ...status);
    this.#layer.show(stretches);
    const [first] = stretches;
    const unlisted = stretches.length - LISTED_STRETCHES;
    fill(
      byId("replay-result"),
      first && legend(stretches),
      first && element("h2", "", `From ${formatDateTime(first.from)}`),
      element("ol", "stretches", ...stretches.slice(0, LISTED_STRETCHES).map((stretch) => this.#line(stretch))),
      unlisted > 0 && element("p", "hint", `And ${unlisted.toLocaleString("en")} more on the map.`),
    );
  }

  #line(stretch: Stretch): HTMLElement {
    const { decision, from, to, reason } = stretch;
    const time = Object.assign(element("time", "", formatTime(from)), { title: formatDateTime(from) });
    const parts = [
      time,
      decisionBadge(decision),
      element("span", "", formatDuration(to - from)),
      element("span", "hint", reason),
    ];
    return element(
      "li",
      "",
      button("", () => this.#layer.zoomTo([stretch]), ...parts),
    );
  }
}

function legend(stretches: Stretch[]): HTMLElement {
  const totals = new Map<Stretch["decision"], number>();
  for (const { decision, from, to } of stretches) totals.set(decision, (totals.get(decision) ?? 0) + to - from);
  const lines = [...totals].map(([decision, ms]) =>
    element("li", "", lineSample(decision), decisionBadge(decision), element("span", "", formatDuration(ms))),
  );
  return Object.assign(element("ul", "legend", ...lines), { ariaLabel: "Legend" });
}
