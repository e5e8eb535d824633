import type { Feature } from "geojson";
import type { FenceAnswer, FolderNotice } from "../../src/protocol.ts";
import { button, byId, type Child, element, fill, fillOnChange, note, onFileChosen } from "../dom.ts";
import { featureName, propertyList } from "../feature-text.ts";
import { formatCount, messageOf } from "../format.ts";
import type { DrawnFence, FenceLayer } from "../map/fence-layer.ts";
import { showTab } from "../tabs.ts";

const TINTS = 5;
const LISTED_FEATURES = 50;

/** The folder's fences and a previewed one, listed and drawn. */
export class FencesPanel {
  readonly #layer: FenceLayer;
  readonly #upload: (file: File) => Promise<FenceAnswer>;
  #fences: DrawnFence[] = [];
  #preview: DrawnFence | undefined;
  /** The answer to any other comes too late. */
  #file: File | undefined;

  constructor(layer: FenceLayer, upload: (file: File) => Promise<FenceAnswer>) {
    this.#layer = layer;
    this.#upload = upload;
    const input = byId("fence-file", HTMLInputElement);
    onFileChosen(input, (file) => void this.preview(file));
    byId("clear-fence").addEventListener("click", () => {
      this.#clearPreview();
      input.focus();
    });
    this.#clearPreview();
  }

  get count(): number {
    return this.#fences.length + (this.#preview ? 1 : 0);
  }

  showFolder({ fences, warnings, documents }: FolderNotice): void {
    const own = warnings.filter(({ file }) => !documents.some((document) => document.file === file));
    fillOnChange(byId("fence-list"), [fences, own], () => {
      this.#fences = fences.map((fence, index) => ({ ...fence, tint: `tint-${index % TINTS}` }));
      this.#draw();
      return [
        fences.length === 0 &&
          element(
            "p",
            "empty",
            "No fences. Save a GeoJSON, KML or other fence file in the folder's fences/, and it appears here.",
          ),
        ...own.map(({ file, message, hint }) =>
          note("warning", element("p", "", `${file}: ${message}${hint ? `\nhint: ${hint}` : ""}`)),
        ),
        ...this.#fences.map((fence) => this.#card(fence)),
      ];
    });
  }

  async preview(file: File): Promise<void> {
    showTab("fences");
    this.#file = file;
    this.#showPreview(undefined, element("p", "empty", `Reading ${file.name}…`));
    const answer = await this.#upload(file).catch(messageOf);
    if (this.#file !== file) return;
    if (typeof answer === "string") {
      this.#showPreview(
        undefined,
        note("error", element("strong", "", "This is no usable fence"), element("p", "", answer)),
      );
      return;
    }
    const fence = { name: file.name, features: answer.features, tint: "previewed" };
    const remark = element("p", "hint", "Only drawn: policies do not see it.");
    this.#showPreview(
      fence,
      this.#card(fence),
      ...answer.warnings.map((warning) => note("warning", element("p", "", warning))),
      remark,
    );
    this.#layer.zoomTo(fence.features);
  }

  #clearPreview(): void {
    this.#file = undefined;
    this.#showPreview(undefined, element("p", "empty", "Drop a fence file on the page to see it as a policy would."));
  }

  #showPreview(fence: DrawnFence | undefined, ...content: Child[]): void {
    this.#preview = fence;
    byId("clear-fence").hidden = !this.#file;
    fill(byId("preview"), ...content);
    this.#draw();
  }

  #draw(): void {
    this.#layer.show(this.#preview ? [...this.#fences, this.#preview] : this.#fences);
  }

  #card({ name, features: collection, tint }: DrawnFence): HTMLElement {
    const { features } = collection;
    const title = button("link name", () => this.#layer.zoomTo(collection), element("span", "swatch"), name);
    const unlisted = features.length - LISTED_FEATURES;
    return element(
      "div",
      `fence-card ${tint}`,
      element("div", "heading", title, element("span", "hint", formatCount(features.length, "feature"))),
      element(
        "ul",
        "",
        ...features
          .slice(0, LISTED_FEATURES)
          .map((feature, index) => this.#featureLine(feature, features.length > 1 ? index : undefined)),
      ),
      unlisted > 0 &&
        element("p", "hint", `And ${unlisted.toLocaleString("en")} more. Point at one on the map for its properties.`),
    );
  }

  #featureLine(feature: Feature, number: number | undefined): HTMLElement {
    const name = featureName(feature) ?? (number !== undefined && `Feature ${number}`);
    return element("li", "", name && button("link", () => this.#layer.zoomTo(feature), name), propertyList(feature));
  }
}
