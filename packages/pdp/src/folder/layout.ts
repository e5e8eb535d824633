/** What a file is to a policy folder. A log is the `-wal` of a GeoPackage, and is read as a part of it. */
export type Role = "document" | "config" | "secrets" | "fence" | "log" | "misnamed";

export const FENCES_FOLDER = "fences";

const MIB = 1024 * 1024;

/** docs/limits.md lists these for users. A document's own limit is on its text, which UTF-32 makes four times as large. */
export const MOST_BYTES: Record<Role | "all", number> = {
  document: 8 * MIB + 4,
  config: 64 * MIB,
  secrets: 16 * MIB,
  fence: 256 * MIB,
  log: 256 * MIB,
  misnamed: Infinity,
  all: 1024 * MIB,
};

/** In all fences of a folder: room for two of the largest. A file's size says little, since it may be packed. */
export const MOST_FENCE_VALUES = 20_000_000;

// Lock, swap and backup files of editors, and what macOS and Windows leave in a folder.
const LITTER =
  /^(\.[#_]|~\$|#.*#$|thumbs\.db$|desktop\.ini$|icon\r$)|(~|\.(sw[a-p]|bak|tmp|orig|old)|:zone\.identifier)$/i;
const NOTES = /^\.|\.md$|^(readme|license|licence|notice)(\.txt)?$/i;
// What GIS programs write beside a layer. A loose .shp is not among them: it is refused, with advice.
const SIDECARS = /\.(xsd|gfs|qmd|qml|qix|qpj|sld|shx|dbf|prj|cpg|sbn|sbx|csvt|(aux|shp)\.xml|gpkg-(shm|journal))$/;

/** The name under `fences` of the file at this path. */
export function fenceNameOf(path: string): string {
  return path.replace(/^.*\/|(\.shp(?=\.zip$))?\.[^./]*$/gi, "").normalize();
}

/** The role of a file, by its path from the folder with `/` between the parts. Undefined if it has none. */
export function roleOf(path: string): Role | undefined {
  const [first = "", inner, ...deeper] = path.toLowerCase().split("/");
  if (deeper.length > 0 || LITTER.test(inner ?? first)) return undefined;
  if (first === FENCES_FOLDER && inner?.endsWith(".gpkg-wal") && !NOTES.test(inner)) return "log";
  if (inner !== undefined)
    return first === FENCES_FOLDER && !NOTES.test(inner) && !SIDECARS.test(inner) ? "fence" : undefined;
  if (first.endsWith(".sapl")) return "document";
  if (first === "pdp.json") return "config";
  if (first === "secrets.json") return "secrets";
  // As an editor that hides endings saves them.
  return /(\.sapl|^pdp\.json|^secrets\.json)\.(txt|json|rtf)$/.test(first) ? "misnamed" : undefined;
}
