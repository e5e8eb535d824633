import { byId } from "./dom.ts";

const ONLY_FENCE = /\.(zip|shz|e?wkt|e?wkb|hex|gml|kmz|gpkg|topojson|esrijson|otrw)$/i;

/** CSV, GPX and JSON may hold a track or a fence, so a dragged file is offered a place for each. */
export function acceptDrops(useTrack: (file: File) => void, useFence: (file: File) => void): void {
  const [overlay, trackZone, fenceZone] = [byId("drop"), byId("drop-track"), byId("drop-fence")];

  const offer = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    overlay.hidden = false;
    for (const zone of [trackZone, fenceZone]) zone.classList.toggle("over", isOver(zone, event));
  };
  window.addEventListener("dragenter", offer);
  window.addEventListener("dragover", offer);
  overlay.addEventListener("dragleave", ({ relatedTarget }) => (overlay.hidden = relatedTarget === null));
  overlay.addEventListener("click", () => (overlay.hidden = true));

  window.addEventListener("drop", (event) => {
    overlay.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    const isFence = ONLY_FENCE.test(file.name) || isOver(fenceZone, event);
    (isFence ? useFence : useTrack)(file);
  });
}

function isOver(zone: HTMLElement, { target }: DragEvent): boolean {
  return target instanceof Node && zone.contains(target);
}
