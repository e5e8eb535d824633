import { canvas, type LatLng, latLng, type LatLngBounds, type Map as LeafletMap, polygon } from "leaflet";
import type { LonLat } from "../../src/protocol.ts";
import { addLabels } from "./labels.ts";

/** The outlines are off by kilometres, so any closer they would mislead. */
export const LAST_COUNTRY_ZOOM = 9;
/** The world is drawn thrice, so that it goes on beyond the antimeridian. */
const TURNS = [-360, 0, 360];
/** The share of the view that is drawn beyond each of its edges. */
const MARGIN = 0.5;
const LETTER_PIXELS = 9;
/** Where a name is tried, from south (0) to north (1) of what is in view. */
const NAME_HEIGHTS = [0.5, 0.35, 0.65, 0.2, 0.8];

export interface Country {
  name: string;
  /** The largest first. */
  rings: LonLat[][];
}

export function addCountries(map: LeafletMap, world: Country[]): void {
  const countries = TURNS.flatMap((turn) =>
    world.map(({ name, rings }) => ({ name, rings: rings.map((ring) => ring.map(([x, y]): LonLat => [x + turn, y])) })),
  );
  const renderer = canvas({ pane: "land", padding: MARGIN });
  const style = { renderer, interactive: false, color: "#b9bdb8", weight: 1, fillColor: "#f5f4ef", fillOpacity: 1 };
  const toRings = ({ rings }: Country): LatLng[][] => rings.map((ring) => ring.map(([x, y]) => latLng(y, x)));
  const land = countries.map((country) => polygon(toRings(country), style));
  const isFar = (): boolean => map.getZoom() <= LAST_COUNTRY_ZOOM;
  const update = (): void => {
    map.getContainer().classList.toggle("sea", isFar());
    // Leaflet projects all that is on the map at each zoom, in view or not.
    const near = map.getBounds().pad(MARGIN);
    for (const shape of land) {
      if (isFar() && near.intersects(shape.getBounds())) shape.addTo(map);
      else shape.remove();
    }
  };
  map.on("moveend", update);
  update();

  addLabels(map, "names", (view) => {
    const degreesPerLetter = ((view.getEast() - view.getWest()) / map.getSize().x) * LETTER_PIXELS;
    return (isFar() ? countries : []).flatMap(({ name, rings }) => {
      const at = roomIn(rings[0]!, view.pad(-0.05), name.length * degreesPerLetter);
      return at ? [{ text: name, at, className: "country" }] : [];
    });
  });
}

/** The middle of the widest stretch of a parallel that is inside the ring and in view, if it is wide enough. */
function roomIn(ring: LonLat[], view: LatLngBounds, leastWidth: number): LatLng | undefined {
  let widest: { at?: LatLng; width: number } = { width: leastWidth };
  const latitudes = ring.map(([, latitude]) => latitude);
  const south = Math.max(view.getSouth(), Math.min(...latitudes));
  const north = Math.min(view.getNorth(), Math.max(...latitudes));
  for (const height of south < north ? NAME_HEIGHTS : []) {
    const latitude = south + (north - south) * height;
    const crossings = crossingsOf(ring, latitude);
    for (let index = 0; index + 1 < crossings.length; index += 2) {
      const west = Math.max(view.getWest(), crossings[index]!);
      const east = Math.min(view.getEast(), crossings[index + 1]!);
      if (east - west > widest.width) widest = { at: latLng(latitude, (west + east) / 2), width: east - west };
    }
  }
  return widest.at;
}

/** Longitudes, from west to east. */
function crossingsOf(ring: LonLat[], latitude: number): number[] {
  const crossings: number[] = [];
  ring.forEach(([x1, y1], index) => {
    const [x2, y2] = ring.at(index - 1)!;
    if (y1 > latitude !== y2 > latitude) crossings.push(x1 + ((x2 - x1) * (latitude - y1)) / (y2 - y1));
  });
  return crossings.sort((first, second) => first - second);
}
