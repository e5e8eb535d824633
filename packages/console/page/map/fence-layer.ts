import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import {
  circleMarker,
  featureGroup,
  geoJSON,
  type LatLng,
  type LatLngBounds,
  latLngBounds,
  type Map as LeafletMap,
} from "leaflet";
import { element } from "../dom.ts";
import { featureName, propertyList } from "../feature-text.ts";
import { addLabels, type Label } from "./labels.ts";
import { centreOn, type Span } from "./longitudes.ts";
import { fit, toLatLng } from "./view.ts";

const TOOLTIP_PROPERTIES = 8;
/** With more of its features in view, a fence gets one label. */
const MOST_NAMED_FEATURES = 40;

export interface DrawnFence {
  name: string;
  features: FeatureCollection;
  /** The class that gives its colour. */
  tint: string;
}

export class FenceLayer {
  readonly #map: LeafletMap;
  readonly #shapes = featureGroup();
  readonly #drawLabels: () => void;
  #features: Feature[] = [];
  #labels: { name: string; labels: Label[] }[] = [];

  constructor(map: LeafletMap) {
    this.#map = map;
    this.#shapes.addTo(map);
    this.#drawLabels = addLabels(map, "shadowPane", (view) =>
      this.#labels.flatMap(({ name, labels }) => {
        const inView = labels.filter(({ at }) => view.contains(at));
        if (inView.length <= MOST_NAMED_FEATURES) return inView;
        return { ...inView.reduce((top, label) => (label.at.lat > top.at.lat ? label : top)), text: name };
      }),
    );
  }

  get bounds(): LatLngBounds {
    return boundsOf(this.#features);
  }

  show(fences: DrawnFence[]): void {
    this.#shapes.clearLayers();
    this.#features = fences.flatMap(({ features }) => features.features);
    centreOn(this.#features.flatMap(({ geometry }) => partsOf(geometry).map(spanOf)));
    const shapes = fences.flatMap(({ name, features, tint }) => {
      const style = { pane: "fences", className: `fence ${tint}` };
      return features.features.map((feature) => {
        const shape = geoJSON(feature, {
          ...style,
          coordsToLatLng: toLatLng,
          pointToLayer: (_, at) => circleMarker(at, { ...style, radius: 5 }),
        });
        shape.bindTooltip(() => tooltip(name, feature), { sticky: true, opacity: 1 });
        return { shape, size: sizeOf(shape.getBounds()) };
      });
    });
    // Small ones on top, where they can be pointed at.
    for (const { shape } of shapes.sort((first, second) => second.size - first.size)) shape.addTo(this.#shapes);
    this.#labels = fences.map((fence) => ({ name: fence.name, labels: labelsOf(fence) }));
    this.#drawLabels();
  }

  zoomTo(shape: Feature | FeatureCollection): void {
    fit(this.#map, boundsOf(shape.type === "Feature" ? [shape] : shape.features));
  }
}

function boundsOf(features: Feature[]): LatLngBounds {
  return latLngBounds(features.flatMap(({ geometry }) => cornersOf(geometry)));
}

/** Of the whole world with holes, only the holes are worth a look. */
function cornersOf(geometry: Geometry | null): LatLng[] {
  const parts = partsOf(geometry);
  const local = parts.filter((corners) => !isWorld(corners));
  return (local.length > 0 ? local : parts).flat().map(toLatLng);
}

function isWorld(corners: Position[]): boolean {
  const [west, east] = spanOf(corners);
  return east - west === 360 && corners.every(([x, y]) => Math.abs(x!) === 180 || Math.abs(y!) >= 85);
}

function sizeOf(bounds: LatLngBounds): number {
  return bounds.isValid() ? (bounds.getEast() - bounds.getWest()) * (bounds.getNorth() - bounds.getSouth()) : 0;
}

function tooltip(fence: string, feature: Feature): HTMLElement {
  const title = [fence, featureName(feature)].filter(Boolean).join(" · ");
  return element("div", "", element("strong", "", title), propertyList(feature, TOOLTIP_PROPERTIES));
}

/** Each stands on its feature's northernmost corner, where it covers nothing of it. */
function labelsOf({ name, features: { features }, tint }: DrawnFence): Label[] {
  return features.flatMap((feature) => {
    let top: LatLng | undefined;
    for (const corner of cornersOf(feature.geometry)) {
      if (!top || (corner.lat - top.lat || top.lng - corner.lng) > 0) top = corner;
    }
    const text = (features.length > 1 ? featureName(feature) : undefined) ?? name;
    return top ? [{ text, at: top, className: `fence-name ${tint}`, fallback: "lowered" }] : [];
  });
}

function spanOf(corners: Position[]): Span {
  return corners.reduce<Span>(([west, east], [x]) => [Math.min(west, x!), Math.max(east, x!)], [180, -180]);
}

/** The corners of each connected part. */
function partsOf(geometry: Geometry | null): Position[][] {
  switch (geometry?.type) {
    case undefined:
      return [];
    case "GeometryCollection":
      return geometry.geometries.flatMap(partsOf);
    case "Point":
      return geometry.coordinates.length > 0 ? [[geometry.coordinates]] : [];
    case "MultiPoint":
      return geometry.coordinates.map((point) => [point]);
    case "LineString":
      return [geometry.coordinates];
    case "MultiLineString":
    case "Polygon":
      return geometry.coordinates;
    case "MultiPolygon":
      return geometry.coordinates.flat();
  }
}
