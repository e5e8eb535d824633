export interface Tiles {
  /** With {z}, {x} and {y}, and perhaps {s} for a subdomain. */
  readonly url: string;
  /** Plain text. */
  readonly attribution: string;
}

const OPENSTREETMAP: Tiles = {
  url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
  attribution: "© OpenStreetMap contributors, openstreetmap.org/copyright",
};

// Narrow, since the origin goes into a header.
const ORIGIN = /^https?:\/\/(?:\{s\}\.)?[a-z\d-]+(?:\.[a-z\d-]+)*(?::\d{1,5})?(?=\/)/i;

/** The tiles that the options of the command name. Throws what is wrong with them. */
export function readTiles(url: string | undefined, attribution: string | undefined): Tiles | undefined {
  if (url === undefined) {
    if (attribution !== undefined) throw new Error("--attribution needs --tiles");
    return undefined;
  }
  if (url === "osm") return { ...OPENSTREETMAP, attribution: attribution ?? OPENSTREETMAP.attribution };
  const hasOthers = /[{}]/.test(url.replace(/\{(?:[szxyr]|-y)\}/g, ""));
  if (!ORIGIN.test(url) || hasOthers || ![/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(url))) {
    throw new Error("--tiles takes osm, or a URL such as https://tiles.example.org/{z}/{x}/{y}.png");
  }
  if (attribution === undefined) throw new Error("--tiles needs --attribution, the credit that its provider asks for");
  return { url, attribution };
}

/** As a content security policy names it. */
export function originOf({ url }: Tiles): string {
  return ORIGIN.exec(url)![0].replace(/\{s\}/i, "*");
}
