import { describe, expect, it } from "vitest";
import { hasChromium } from "../support/browser.ts";
import { folderWith } from "../support/cli.ts";
import { drop, expectDecision, serve, textOf, useBrowser } from "./page-support.ts";

/** Counterclockwise, and about 300 m wide. */
const ringAt = (west: number) =>
  [0, 4, 4, 0, 0].map((x, corner) => [west + x / 1000, corner === 2 || corner === 3 ? 52.502 : 52.5]);
const polygon = (west: number, more = {}) => ({ type: "Polygon", coordinates: [ringAt(west)], ...more });
const collection = (geometry: object, properties: object) => ({
  type: "FeatureCollection",
  features: [{ type: "Feature", geometry, properties }],
});

describe.skipIf(!hasChromium)("the console's preview of a fence", () => {
  const open = useBrowser();

  async function preview(name: string, content: string | object) {
    const folder = folderWith({ "open.sapl": 'policy "open" permit' });
    const page = await open(await serve(folder), { tolerate: /status of 400/ });
    await expectDecision(page, "PERMIT");
    await drop(page, "fence", name, typeof content === "string" ? content : JSON.stringify(content));
    return page;
  }

  it("shows a drone zone's name, the heights of its volumes and its schedule", async () => {
    const layer = { lower: 0, lowerReference: "AGL", upper: 400, upperReference: "AMSL", uom: "ft" };
    const geometries = [polygon(13.4, { layer }), polygon(13.41, { layer: { upper: 90, upperReference: "AMSL" } })];
    const name = [
      { text: "Kran", lang: "de-DE" },
      { text: "Crane", lang: "en-GB" },
    ];
    const limitedApplicability = [{ schedule: [{ day: ["MON", "TUE"] }] }];
    const zone = collection({ type: "GeometryCollection", geometries }, { name, limitedApplicability });
    const page = await preview("crane.json", zone);
    await expect
      .poll(textOf(page, "#preview li"))
      .toBe("Crane heights 0 ft AGL to 400 ft AMSL up to 90 m AMSL limitedApplicability schedule: [{day: [MON, TUE]}]");
    expect(await page.locator(".fence.previewed").count()).toBe(2);
  });

  it("zooms to the hole of a zone that is the rest of the world", async () => {
    const zones = collection(polygon(13.4), { name: "Out of town", rules: [{ ride_allowed: false }] });
    const page = await preview("zones.json", { version: "2.3", data: { geofencing_zones: zones } });
    await expect.poll(textOf(page, "#preview li")).toBe("Out of town rules ride_allowed: false");
    await expect.poll(textOf(page, ".leaflet-control-scale")).toMatch(/^\d+ m$/);
    await expect.poll(textOf(page, ".fence-name")).toBe("zones.json");
  });

  it("takes a table that is dropped as a fence for one", async () => {
    const page = await preview("sites.csv", "name,lat,lon,radius\nPump house,52.5,13.4,80\n");
    await expect.poll(textOf(page, "#preview li")).toMatch(/^Pump house /);
    expect(await page.locator(".fence.previewed").count()).toBe(1);
  });

  it("names a format that is not read", async () => {
    const page = await preview("quarry.json", { osm3s: {}, elements: [] });
    await expect.poll(textOf(page, "#preview .error")).toMatch(/Overpass reply.*export it as GeoJSON/);
  });
});
