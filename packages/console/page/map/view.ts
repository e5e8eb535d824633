import {
  control,
  type LatLng,
  latLng,
  type LatLngBounds,
  map as createMap,
  type Layer,
  type Map as LeafletMap,
  Path,
} from "leaflet";
import type { LonLat } from "../../src/protocol.ts";
import { roundDegrees } from "../format.ts";
import { nearest } from "./longitudes.ts";

/** Leaflet has its tiles at 200, and its lines at 400. Land and names show where there are no tiles. */
const PANES = { land: 150, names: 160, fences: 350 };

export function createView(container: HTMLElement): LeafletMap {
  const map = createMap(container, {
    attributionControl: false,
    center: [25, 10],
    zoom: 2,
    minZoom: 1,
    maxZoom: 21,
    zoomSnap: 0.25,
    // Leaflet drops a change of view that is asked for while it animates a zoom.
    zoomAnimation: false,
    // A click places the device.
    doubleClickZoom: false,
    maxBounds: [
      [-90, -450],
      [90, 450],
    ],
  });
  for (const [name, level] of Object.entries(PANES)) map.createPane(name).style.zIndex = String(level);
  // Chrome makes a tab stop of each shape that has a tooltip. The lists of fences and stretches say the same.
  map.on("layeradd", ({ layer }: { layer: Layer }) => {
    if (layer instanceof Path) layer.getElement()?.setAttribute("tabindex", "-1");
  });
  control.scale({ imperial: false }).addTo(map);
  new ResizeObserver(() => map.invalidateSize()).observe(container);
  return map;
}

export function fit(map: LeafletMap, bounds: LatLngBounds): void {
  if (!bounds.isValid()) return;
  map.invalidateSize();
  // Room to drag a device out of a fence.
  map.fitBounds(bounds, { padding: map.getSize().multiplyBy(0.15), maxZoom: 19, animate: false });
}

export function toLatLng([longitude, latitude]: readonly number[]): LatLng {
  return latLng(latitude!, nearest(longitude!));
}

/** Each step goes the short way, also across the antimeridian. The line begins on the copy of the world nearest `start`. */
export function toLine(path: readonly LonLat[], start?: LatLng): LatLng[] {
  let last = start?.lng;
  return path.map(([longitude, latitude]) => latLng(latitude, (last = nearest(longitude, last))));
}

export function toLonLat(place: LatLng): LonLat {
  const { lng, lat } = place.wrap();
  return [roundDegrees(lng), roundDegrees(lat)];
}
