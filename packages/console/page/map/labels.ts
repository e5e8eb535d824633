import { divIcon, type LatLng, type LatLngBounds, layerGroup, type Map as LeafletMap, marker } from "leaflet";
import { element } from "../dom.ts";

const MOST_LABELS = 80;

export interface Label {
  text: string;
  at: LatLng;
  className: string;
  /** A class that gives it a second place to try. */
  fallback?: string;
}

/** Text on the map. Whenever the view changes, `choose` is asked, and a label that would cover an earlier one is left out. */
export function addLabels(map: LeafletMap, pane: string, choose: (view: LatLngBounds) => Label[]): () => void {
  const group = layerGroup().addTo(map);
  const draw = (): void => {
    group.clearLayers();
    const view = map.getBounds();
    const inView = choose(view).filter(({ at }) => view.contains(at));
    const texts = inView.slice(0, MOST_LABELS).map(({ text, at, className }) => {
      const html = element("span", `label ${className}`, text);
      const icon = divIcon({ html, className: "", iconSize: [0, 0] });
      marker(at, { icon, pane, interactive: false, keyboard: false }).addTo(group);
      return html;
    });
    const taken: DOMRect[] = [];
    texts.forEach((text, index) => {
      const isCovering = (): boolean => {
        const box = text.getBoundingClientRect();
        return taken.some((other) => overlap(box, other));
      };
      const { fallback } = inView[index]!;
      if (fallback !== undefined && isCovering()) text.classList.add(fallback);
      if (isCovering()) text.hidden = true;
      else taken.push(text.getBoundingClientRect());
    });
  };
  map.on("moveend", draw);
  draw();
  return draw;
}

function overlap(one: DOMRect, other: DOMRect): boolean {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}
