import {
  divIcon,
  featureGroup,
  type LatLng,
  type LatLngBounds,
  latLngBounds,
  type Map as LeafletMap,
  marker,
  polyline,
} from "leaflet";
import type { ReplayAnswer } from "../../src/protocol.ts";
import { element } from "../dom.ts";
import { formatDateTime } from "../format.ts";
import { DECISION_SYMBOLS, decisionBadge, symbol } from "../marks.ts";
import { fit, toLine } from "./view.ts";

/** More would hide the track. */
const MOST_MARKS = 100;

export type Stretch = ReplayAnswer["stretches"][number];

export class TrackLayer {
  readonly #map: LeafletMap;
  readonly #lines = featureGroup();
  readonly #paths = new WeakMap<Stretch, LatLng[]>();

  constructor(map: LeafletMap) {
    this.#map = map;
    this.#lines.addTo(map);
  }

  get bounds(): LatLngBounds {
    return this.#lines.getBounds();
  }

  show(stretches: Stretch[]): void {
    this.#lines.clearLayers();
    let end: LatLng | undefined;
    const paths = stretches.map((stretch) => {
      const path = toLine(stretch.path, end);
      end = path.at(-1);
      this.#paths.set(stretch, path);
      return path;
    });
    polyline(paths, { className: "casing", interactive: false }).addTo(this.#lines);
    stretches.forEach(({ decision, reason, from }, index) => {
      const path = paths[index]!;
      const tooltip = (): HTMLElement =>
        element("div", "", decisionBadge(decision), ` from ${formatDateTime(from)}`, element("p", "", reason));
      polyline(path, { className: `stretch ${decision}` })
        .bindTooltip(tooltip, { sticky: true, opacity: 1 })
        .addTo(this.#lines);
      if (!path[0] || stretches.length > MOST_MARKS) return;
      const icon = divIcon({
        html: element("span", "", symbol(DECISION_SYMBOLS[decision])),
        className: `change ${decision}`,
        iconSize: [20, 20],
      });
      marker(path[0], { icon, keyboard: false }).bindTooltip(tooltip, { opacity: 1 }).addTo(this.#lines);
    });
  }

  zoomTo(stretches: Stretch[]): void {
    fit(this.#map, latLngBounds(stretches.flatMap((stretch) => this.#paths.get(stretch) ?? [])));
  }
}
