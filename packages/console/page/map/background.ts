// What gives bearings: street tiles if the console was given some; otherwise countries, and close up a grid.
import { canvas, Control, type LatLng, layerGroup, type Map as LeafletMap, polygon, tileLayer } from "leaflet";
import type { LonLat } from "../../src/protocol.ts";
import { element } from "../dom.ts";
import { addGraticule } from "./graticule.ts";
import { addLabels } from "./labels.ts";
import { toLatLng } from "./view.ts";

/** The outlines are off by kilometres, so any closer they would mislead. */
const LAST_COUNTRY_ZOOM = 9;
const LETTER_PIXELS = 9;

interface Settings {
  tiles?: { url: string; attribution: string };
}

interface Country {
  name: string;
  /** Of its largest part: the centre, and the width in degrees. */
  centre: LonLat;
  width: number;
  rings: LonLat[][];
}

export async function addBackground(map: LeafletMap): Promise<void> {
  // Under the tiles, so that it shows where they fail to load.
  map.createPane("land").style.zIndex = "150";
  const { tiles } = await getJson<Settings>("settings");
  const credit = new Control({ position: "bottomright" });
  credit.onAdd = () => element("div", "credit", tiles ? tiles.attribution : "Outlines: Natural Earth");
  credit.addTo(map);
  // Public tile servers refuse a request that names no referrer.
  if (tiles) tileLayer(tiles.url, { maxNativeZoom: 19, maxZoom: 21, referrerPolicy: "origin" }).addTo(map);
  addGraticule(map, "land", LAST_COUNTRY_ZOOM);
  addCountries(map, await getJson<Country[]>("countries.json"));
}

async function getJson<Body>(path: string): Promise<Body> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return (await response.json()) as Body;
}

function addCountries(map: LeafletMap, countries: Country[]): void {
  const renderer = canvas({ pane: "land", padding: 0.5 });
  const style = { renderer, interactive: false, color: "#b9bdb8", weight: 1, fillColor: "#f5f4ef", fillOpacity: 1 };
  const toRings = ({ rings }: Country): LatLng[][] => rings.map((ring) => ring.map(toLatLng));
  const land = layerGroup(countries.map((country) => polygon(toRings(country), style)));
  const isFar = (): boolean => map.getZoom() <= LAST_COUNTRY_ZOOM;
  const update = (): void => {
    map.getContainer().classList.toggle("sea", isFar());
    if (isFar()) land.addTo(map);
    else land.remove();
  };
  map.on("zoomend", update);
  update();

  addLabels(map, "land", (view) => {
    const pixelsPerDegree = map.getSize().x / (view.getEast() - view.getWest());
    return countries
      .filter(({ name, width }) => isFar() && width * pixelsPerDegree > name.length * LETTER_PIXELS)
      .map(({ name, centre }) => ({ text: name, at: toLatLng(centre), className: "country" }));
  });
}
