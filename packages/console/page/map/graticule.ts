import { latLng, type LatLngBounds, type Map as LeafletMap, polyline } from "leaflet";
import { roundDegrees } from "../format.ts";
import { addLabels } from "./labels.ts";
import { nearest } from "./longitudes.ts";

const LEAST_SPACING_PIXELS = 110;
/** The buttons cover this much of the top edge. */
const BUTTONS_PIXELS = 150;
const LABEL_PIXELS = 70;

/** Meridians and parallels with their degrees, beyond a zoom level. */
export function addGraticule(map: LeafletMap, pane: string, beyondZoom: number): void {
  const grid = polyline([], { pane, interactive: false, className: "graticule" }).addTo(map);
  const linesIn = (view: LatLngBounds): [longitudes: number[], latitudes: number[]] => {
    if (map.getZoom() <= beyondZoom) return [[], []];
    const { x, y } = map.getSize();
    return [roundValues(view.getWest(), view.getEast(), x), roundValues(view.getSouth(), view.getNorth(), y)];
  };

  const draw = (): void => {
    const view = map.getBounds();
    const [longitudes, latitudes] = linesIn(view);
    grid.setLatLngs([
      ...longitudes.map((lng) => [latLng(view.getSouth(), lng), latLng(view.getNorth(), lng)]),
      ...latitudes.map((lat) => [latLng(lat, view.getWest()), latLng(lat, view.getEast())]),
    ]);
  };
  map.on("moveend", draw);
  draw();

  addLabels(map, pane, (view) => {
    const [longitudes, latitudes] = linesIn(view);
    const clearFrom = map.containerPointToLatLng([BUTTONS_PIXELS, 0]).lng;
    const clearTo = map.containerPointToLatLng([map.getSize().x - LABEL_PIXELS, 0]).lng;
    return [
      ...longitudes
        .filter((lng) => lng > clearFrom && lng < clearTo)
        .map((lng) => ({
          text: `${roundDegrees(nearest(lng, 0))}°`,
          at: latLng(view.getNorth(), lng),
          className: "meridian",
        })),
      ...latitudes.map((lat) => ({ text: `${lat}°`, at: latLng(lat, view.getEast()), className: "parallel" })),
    ];
  });
}

function roundValues(from: number, to: number, pixels: number): number[] {
  const least = ((to - from) * LEAST_SPACING_PIXELS) / pixels;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => roundDegrees((first + index) * step));
}
