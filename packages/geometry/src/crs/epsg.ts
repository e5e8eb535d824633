import { readFileSync } from "node:fs";

/** One system of the EPSG dataset. scripts/epsg-table.js writes the table, and says what it leaves out. */
export interface EpsgEntry {
  readonly code: number;
  readonly northingFirst: boolean;
  readonly dimension: 2 | 3;
  /** In PROJ's syntax. */
  readonly projection: string;
  /** The Helmert shift to WGS84 as `+towgs84` takes it; empty if there is none to make. */
  readonly shift: string;
}

let table: string | undefined;

// Searched as text: one look-up costs less than parsing seven thousand lines.
function lineWith(needle: string): EpsgEntry | undefined {
  table ??= readFileSync(new URL("epsg.tsv", import.meta.url), "latin1");
  const at = table.indexOf(needle);
  if (at < 0) return undefined;
  const start = table.lastIndexOf("\n", at) + 1;
  const [code, flags = "", projection = "", shift = ""] = table.slice(start, table.indexOf("\n", start)).split("\t");
  return {
    code: Number(code),
    northingFirst: flags.includes("n"),
    dimension: flags.includes("3") ? 3 : 2,
    projection: `+proj=${projection.replaceAll(" ", " +")}`,
    shift,
  };
}

export function epsgByCode(code: number): EpsgEntry | undefined {
  return lineWith(`\n${code}\t`);
}

/** By the name that Esri's .prj files give it. */
export function epsgByEsriName(name: string): EpsgEntry | undefined {
  return /^[\w.()+-]+$/.test(name) ? lineWith(`\t${name}\n`) : undefined;
}
