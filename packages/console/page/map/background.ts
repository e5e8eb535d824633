// What gives bearings: street tiles if the console was given some; otherwise countries, and close up a grid.
import { Control, type Map as LeafletMap, tileLayer } from "leaflet";
import { element } from "../dom.ts";
import { addCountries, type Country, LAST_COUNTRY_ZOOM } from "./countries.ts";
import { addGraticule } from "./graticule.ts";

interface Settings {
  tiles?: { url: string; attribution: string };
}

export async function addBackground(map: LeafletMap): Promise<void> {
  const { tiles } = await getJson<Settings>("settings");
  const credit = new Control({ position: "bottomright" });
  credit.onAdd = () => element("div", "credit", tiles ? tiles.attribution : "Outlines: Natural Earth");
  credit.addTo(map);
  // Public tile servers refuse a request that names no referrer.
  if (tiles) tileLayer(tiles.url, { maxNativeZoom: 19, maxZoom: 21, referrerPolicy: "origin" }).addTo(map);
  addGraticule(map, "names", LAST_COUNTRY_ZOOM);
  addCountries(map, await getJson<Country[]>("countries.json"));
}

async function getJson<Body>(path: string): Promise<Body> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return (await response.json()) as Body;
}
