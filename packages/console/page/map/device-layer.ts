import {
  circle,
  divIcon,
  type LatLng,
  type LatLngBounds,
  latLngBounds,
  layerGroup,
  type Map as LeafletMap,
  marker,
  point,
  polyline,
} from "leaflet";
import type { DeviceState, LonLat } from "../../src/protocol.ts";
import { healthOf } from "../device-health.ts";
import { element, fillOnChange } from "../dom.ts";
import { symbol } from "../marks.ts";
import { throttle } from "../throttle.ts";
import { toLatLng, toLine, toLonLat } from "./view.ts";

const PIN_PIXELS = 28;
const DRAG_INTERVAL_MS = 50;
const STEP_PIXELS = 10;
const SHIFT_STEPS = 5;
/** States that were on their way during a move must not pull the pin back. */
const HOLD_MS = 700;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface DeviceActions {
  choose(device: string): void;
  move(device: string, position: LonLat): void;
}

export class DeviceLayer {
  readonly #map: LeafletMap;
  readonly #actions: DeviceActions;
  readonly #pins = new Map<string, Pin>();

  constructor(map: LeafletMap, actions: DeviceActions) {
    this.#map = map;
    this.#actions = actions;
  }

  get bounds(): LatLngBounds {
    return latLngBounds([...this.#pins.values()].map((pin) => pin.place));
  }

  show(devices: DeviceState[], movable: boolean): void {
    const placed = devices.filter(({ fix }) => fix);
    for (const [id, pin] of this.#pins) {
      if (pin.movable === movable && placed.some((device) => device.id === id)) continue;
      pin.remove();
      this.#pins.delete(id);
    }
    for (const device of placed) {
      const pin = this.#pins.get(device.id) ?? new Pin(this.#map, device.id, movable, this.#actions);
      this.#pins.set(device.id, pin);
      pin.show(device);
    }
  }
}

/** One device, with its accuracy circle and its trail. */
class Pin {
  readonly movable: boolean;
  readonly #face = element("span", "pin");
  readonly #circle = circle([0, 0], { radius: 0, interactive: false, className: "accuracy" });
  readonly #trail = polyline([], { interactive: false, className: "trail" });
  readonly #marker;
  readonly #group;
  #isDragged = false;
  #heldUntil = 0;

  constructor(map: LeafletMap, id: string, movable: boolean, actions: DeviceActions) {
    this.movable = movable;
    const icon = divIcon({ html: this.#face, className: "device", iconSize: [PIN_PIXELS, PIN_PIXELS] });
    this.#marker = marker([0, 0], { icon, draggable: movable, autoPan: true, zIndexOffset: 1000 });
    this.#group = layerGroup([this.#trail, this.#circle, this.#marker]).addTo(map);
    const handle = this.#marker.getElement()!;
    handle.addEventListener("focus", () => actions.choose(id));
    if (!movable) return;

    const report = (): void => actions.move(id, toLonLat(this.place));
    const reportSoon = throttle(DRAG_INTERVAL_MS, report);
    const hold = (): void => {
      this.#heldUntil = performance.now() + HOLD_MS;
      this.#circle.setLatLng(this.place);
    };
    this.#marker.on("dragstart dragend", ({ type }) => (this.#isDragged = type === "dragstart"));
    this.#marker.on("drag dragend", hold).on("drag", reportSoon);
    handle.addEventListener("keydown", (event) => {
      const direction = ARROWS[event.key];
      if (!direction) return;
      event.preventDefault();
      event.stopPropagation();
      const step = point(direction).multiplyBy(STEP_PIXELS * (event.shiftKey ? SHIFT_STEPS : 1));
      this.#marker.setLatLng(map.unproject(map.project(this.place).add(step)));
      map.panInside(this.place, { padding: [PIN_PIXELS, PIN_PIXELS], animate: false });
      hold();
      report();
    });
  }

  get place(): LatLng {
    return this.#marker.getLatLng();
  }

  show(device: DeviceState): void {
    const { label, fix, trail } = device;
    const { isLost, word } = healthOf(device);
    const caption = isLost ? `${label}: ${word.toLowerCase()}` : label;
    this.#face.classList.toggle("lost", isLost);
    fillOnChange(this.#face, caption, () => [isLost && symbol("alert"), element("span", "caption", caption)]);
    this.#marker.getElement()!.ariaLabel = this.movable ? `${caption}. Arrow keys move it.` : caption;
    this.#trail.setLatLngs(toLine(trail.toReversed()));
    this.#circle.setRadius(fix?.accuracy ?? 0);
    if (!fix || this.#isDragged || performance.now() < this.#heldUntil) return;
    this.#marker.setLatLng(toLatLng(fix.position));
    this.#circle.setLatLng(this.place);
  }

  remove(): void {
    this.#group.remove();
  }
}
