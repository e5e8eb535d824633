// Joins the connection, the map and the panels.
import { latLngBounds } from "leaflet";
import type {
  DeviceState,
  FenceAnswer,
  FolderNotice,
  Mode,
  Notice,
  RefusalNotice,
  ReplayAnswer,
  Request,
  StateNotice,
} from "../src/protocol.ts";
import { Connection } from "./connection.ts";
import { byId } from "./dom.ts";
import { acceptDrops } from "./drop.ts";
import { formatCount, messageOf } from "./format.ts";
import { addBackground } from "./map/background.ts";
import { DeviceLayer } from "./map/device-layer.ts";
import { FenceLayer } from "./map/fence-layer.ts";
import { TrackLayer } from "./map/track-layer.ts";
import { createView, fit, toLatLng, toLonLat } from "./map/view.ts";
import { type Absence, showBanner } from "./panels/banner.ts";
import { DevicesPanel } from "./panels/devices.ts";
import { FencesPanel } from "./panels/fences.ts";
import { showFolder } from "./panels/folder.ts";
import { dwellLeft, showMapNotes } from "./panels/map-notes.ts";
import { PoliciesPanel } from "./panels/policies.ts";
import { ReplayPanel } from "./panels/replay.ts";
import { SubscriptionPanel } from "./panels/subscription.ts";
import { showTimeline } from "./panels/timeline.ts";
import { showNotes, showTrace } from "./panels/trace.ts";
import { setUpTabs } from "./tabs.ts";

let mode: Mode = "sandbox";
/** Why there is no connection. */
let loss: string | undefined;
/** How often this connection has asked. */
let asks = 0;
let askRefusal: string | undefined;
/** Never one that may no longer hold, or that answers another question than the one on the screen. */
let state: StateNotice | undefined;
/** The sandbox's devices for this question, which a new connection knows nothing of. */
let placed: DeviceState[] = [];
/** The view is fitted once, as soon as there is something to see. */
let isFitted = false;
const seenDevices = new Set<string>();

const connection = new Connection({
  opened() {
    asks = 0;
    policies.resendEdits();
    const before = placed;
    ask();
    before.forEach(putBack);
  },
  heard(notice) {
    loss = undefined;
    take(notice);
    render();
  },
  lost(reason) {
    loss = `${reason ? `The console has hung up: ${reason}` : "The console does not answer"}. This page keeps trying.`;
    state = undefined;
    render();
  },
});

const map = createView(byId("map"));
const fenceLayer = new FenceLayer(map);
const trackLayer = new TrackLayer(map);
const deviceLayer = new DeviceLayer(map, {
  choose: (device) => devices.choose(device),
  move(device, position) {
    devices.choose(device);
    devices.move(position);
  },
});

const devices = new DevicesPanel(steer, (position) =>
  map.panInside(toLatLng(position), { padding: [60, 60], animate: false }),
);
const fences = new FencesPanel(fenceLayer, (file) => connection.upload<FenceAnswer>("fence", file));
const replay = new ReplayPanel(trackLayer, (file, options) => {
  const device = devices.chosenId;
  return connection.upload<ReplayAnswer>("replay", file, device === undefined ? options : { ...options, device });
});
const policies = new PoliciesPanel((file, text) => {
  connection.send({ type: "edit", file, text });
  replay.outdate();
});
const subscription = new SubscriptionPanel(() => {
  ask();
  replay.outdate();
});

function ask(): void {
  if (subscription.text === undefined) return;
  asks++;
  state = askRefusal = undefined;
  placed = [];
  connection.send({ type: "ask", subscription: subscription.text, mode });
  render();
}

function putBack({ id: device, fix, signal }: DeviceState): void {
  if (fix)
    connection.send({
      type: "move",
      device,
      position: fix.position,
      accuracy: fix.accuracy ?? null,
      altitude: fix.altitude ?? null,
    });
  if (signal !== "reporting") connection.send({ type: "signal", device, signal });
}

function steer(request: Request): void {
  devices.showRefusal(undefined);
  connection.send(request);
}

function take(notice: Notice): void {
  switch (notice.type) {
    case "folder":
      takeFolder(notice);
      break;
    case "edit":
      policies.showAnswer(notice);
      break;
    case "refusal":
      takeRefusal(notice);
      break;
    case "state":
      if (asks === 0 || notice.ask !== asks) break;
      [state, askRefusal] = [notice, undefined];
      if (notice.mode === "sandbox") placed = notice.devices;
  }
}

function takeFolder(folder: FolderNotice): void {
  policies.showFolder(folder);
  fences.showFolder(folder);
  subscription.showExamples(folder.examples);
  showFolder(folder, policies.reveal);
  replay.outdate();
}

function takeRefusal({ request, message }: RefusalNotice): void {
  if (request === "ask") askRefusal = message;
  else if (request === "edit") policies.showRefusal(message);
  else devices.showRefusal(message);
}

function render(): void {
  showBanner(state?.explanation ?? absence(), basis());
  showTrace(state?.explanation, policies.reveal);
  showNotes(state?.explanation ? state.notes : []);
  showTimeline(state);
  showMapNotes(state, fences.count);
  subscription.showError(askRefusal);
  devices.show(state);
  deviceLayer.show(state?.devices ?? [], mode === "sandbox");
  byId("wait").hidden = state?.mode !== "sandbox";
  document.body.classList.toggle("disconnected", loss !== undefined);
  isFitted ||= fitAll();
  revealNewDevices();
}

function revealNewDevices(): void {
  for (const { id, fix } of state?.devices ?? []) {
    if (!fix || seenDevices.has(mode + id)) continue;
    seenDevices.add(mode + id);
    if (!map.getBounds().contains(toLatLng(fix.position))) fitAll();
  }
}

function absence(): Absence {
  if (loss !== undefined) return { title: "Not connected", reason: loss, symbol: "alert" };
  if (!state && askRefusal === undefined) return { title: "Asking…", reason: "", symbol: "dots" };
  const obstacle = state ? state.notes?.[0] : "The subscription is not valid.";
  if (obstacle !== undefined) return { title: "No decision", reason: obstacle, symbol: "alert" };
  return { title: "Waiting…", reason: "An attribute has no value yet.", symbol: "dots" };
}

function basis(): string {
  if (mode === "live") return "Live";
  if (policies.hasRefusedEdit) return "Sandbox, edit refused";
  return policies.editCount === 0 ? "Sandbox" : `Sandbox, ${formatCount(policies.editCount, "edit")}`;
}

/** False if there is nothing to see. */
function fitAll(): boolean {
  const bounds = latLngBounds([]);
  for (const layer of [fenceLayer, trackLayer, deviceLayer]) bounds.extend(layer.bounds);
  fit(map, bounds);
  return bounds.isValid();
}

byId("mode").addEventListener("change", ({ target }) => {
  mode = (target as HTMLInputElement).value as Mode;
  policies.showMode(mode);
  devices.showRefusal(undefined);
  ask();
});
for (const button of byId("wait").querySelectorAll("button")) {
  button.addEventListener("click", () => steer({ type: "wait", ms: Number(button.value) }));
}
byId("skip-dwell").addEventListener("click", () => steer({ type: "wait", ms: dwellLeft(state) }));
byId("fit").addEventListener("click", fitAll);
map.on("click", ({ latlng }) => devices.move(toLonLat(latlng)));
acceptDrops(
  (file) => void replay.replay(file),
  (file) => void fences.preview(file),
);
setUpTabs();
render();
connection.open();
addBackground(map).catch((cause: unknown) => console.error(`the map has no background: ${messageOf(cause)}`));
