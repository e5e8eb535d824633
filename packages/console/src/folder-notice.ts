import type { Json } from "@geosapl/engine";
import { diagnoseFile } from "@geosapl/language";
import type { FeatureCollection, GeoJSON } from "geojson";
import { drawFence } from "./drawing.ts";
import type { Fences } from "./fences.ts";
import type { FolderNotice } from "./protocol.ts";
import type { Workspace } from "./workspace.ts";

/** The folder as a page shows it, with these fences. */
export function describeFolder(workspace: Workspace, fences: Fences): FolderNotice {
  const { documents, errors, warnings, samples } = workspace.snapshot;
  const notice: FolderNotice = {
    type: "folder",
    name: workspace.name,
    documents: [...documents],
    fences: [],
    errors,
    warnings: [...warnings],
    examples: samples.examples,
  };
  for (const [name, fence] of fences) {
    const drawing = drawFence(asCollection(fence), fences.size);
    notice.fences.push({ name, features: drawing.features });
    for (const message of drawing.warnings) {
      notice.warnings.push(diagnoseFile(`fences.${name}`, { code: "LIMIT", message }));
    }
  }
  return notice;
}

function asCollection(fence: Json): FeatureCollection {
  const geoJson = fence as unknown as GeoJSON;
  if (geoJson.type === "FeatureCollection") return geoJson;
  const feature =
    geoJson.type === "Feature" ? geoJson : ({ type: "Feature", properties: {}, geometry: geoJson } as const);
  return { type: "FeatureCollection", features: [feature] };
}
