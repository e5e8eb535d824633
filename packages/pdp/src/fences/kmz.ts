import { posix } from "node:path";
import { readKmlFeatures } from "@geosapl/geometry";
import type { Feature, FeatureCollection } from "geojson";
import type { Archive } from "./archive.ts";
import { decodeXml } from "./encoding.ts";
import type { Report } from "./report.ts";

// Comments and CDATA are matched so that a link inside one is passed over. An open one runs to the end, in one scan.
const LINK = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|(<NetworkLink[\s>][^]*?(?:<\/NetworkLink>|$))/g;

/** The main document of a KMZ, and those in the archive that it links to: GDAL puts each layer in one. */
export function readKmz(archive: Archive, names: readonly string[], report: Report): FeatureCollection {
  const main =
    names.find((name) => /^doc\.kml$/i.test(name)) ??
    names.find((name) => !name.includes("/")) ??
    names.find((name) => /\/doc\.kml$/i.test(name)) ??
    names[0]!;
  const reached = new Set([main]);
  const layers: Feature[][] = [];
  for (const name of reached) {
    const text = decodeXml(archive.read(name)!, report).replace(LINK, (token, link?: string) => {
      const href = link?.endsWith("</NetworkLink>") ? /<href>([^<]*)</.exec(link)?.[1] : undefined;
      if (href === undefined) return token;
      const path = posix.join(posix.dirname(name), href.trim().replaceAll("&amp;", "&")).toLowerCase();
      const target = names.find((other) => [other, encodeURI(other)].some((form) => form.toLowerCase() === path));
      if (target === undefined) return token;
      reached.add(target);
      return token.replace(/[^\r\n]/g, " ");
    });
    layers.push(report.guard(() => readKmlFeatures(text, report.warn), name).features);
  }
  for (const name of names) {
    if (!reached.has(name)) report.warn(`${name} is not read, because ${main} does not link to it`);
  }
  return { type: "FeatureCollection", features: layers.flat() };
}
