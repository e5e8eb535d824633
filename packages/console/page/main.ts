// Joins the connection, the map and the panels.
import { latLngBounds } from "leaflet";
import type {
  FenceAnswer,
  FolderNotice,
  LonLat,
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
import { showMapNotes } from "./panels/map-notes.ts";
import { PoliciesPanel } from "./panels/policies.ts";
import { ReplayPanel } from "./panels/replay.ts";
import { SubscriptionPanel } from "./panels/subscription.ts";
import { showTimeline } from "./panels/timeline.ts";
import { showNotes, showTrace } from "./panels/trace.ts";
import { setUpTabs } from "./tabs.ts";
import { throttle } from "./throttle.ts";

const DRAG_INTERVAL_MS = 50;

const ABSENCES = {
  lost: {
    title: "Not connected",
    reason: "The console does not answer. This page connects again once it runs.",
    symbol: "alert",
  },
  refused: { title: "No decision", reason: "The subscription is not valid.", symbol: "alert" },
  asking: { title: "Asking…", reason: "", symbol: "dots" },
  waiting: { title: "Waiting…", reason: "An attribute has no value yet.", symbol: "dots" },
} satisfies Record<string, Absence>;

let mode: Mode = "sandbox";
let isLost = false;
let askRefusal: string | undefined;
let latest: StateNotice | undefined;
/** The view is fitted once, as soon as there is something to see. */
let isFitted = false;

const connection = new Connection({
  opened() {
    latest = undefined;
    policies.resendEdits();
    ask();
  },
  heard(notice) {
    isLost = false;
    take(notice);
    render();
  },
  lost() {
    isLost = true;
    render();
  },
});

const map = createView(byId("map"));
const fenceLayer = new FenceLayer(map);
const trackLayer = new TrackLayer(map);
const drag = throttle(DRAG_INTERVAL_MS, ([device, position]: [string, LonLat]) => {
  devices.choose(device);
  devices.move(position);
});
const deviceLayer = new DeviceLayer(map, {
  choose: (device) => devices.choose(device),
  move: (device, position) => drag([device, position]),
});

const devices = new DevicesPanel(steer, (position) =>
  map.panInside(toLatLng(position), { padding: [60, 60], animate: false }),
);
const fences = new FencesPanel(fenceLayer, (file) => connection.upload<FenceAnswer>("fence", file));
const replay = new ReplayPanel(trackLayer, (file, options) => connection.upload<ReplayAnswer>("replay", file, options));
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
  askRefusal = undefined;
  connection.send({ type: "ask", subscription: subscription.text, mode });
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
      latest = notice;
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
  // Nothing is shown that may no longer hold, or that answers another question than the one on the screen.
  const state = isLost || askRefusal !== undefined || latest?.mode !== mode ? undefined : latest;
  showBanner(state?.explanation ?? ABSENCES[absence(state)], basis());
  showTrace(state?.explanation, policies.reveal);
  showNotes(state?.notes);
  showTimeline(state);
  showMapNotes(state, fences.count);
  subscription.showError(askRefusal);
  devices.show(state);
  deviceLayer.show(state?.devices ?? [], mode === "sandbox");
  byId("wait").hidden = state?.mode !== "sandbox";
  document.body.classList.toggle("disconnected", isLost);
  isFitted ||= fitAll();
}

function absence(state: StateNotice | undefined): keyof typeof ABSENCES {
  if (isLost) return "lost";
  if (askRefusal !== undefined) return "refused";
  return state ? "waiting" : "asking";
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
  render();
});
for (const button of byId("wait").querySelectorAll("button")) {
  button.addEventListener("click", () => steer({ type: "wait", ms: Number(button.value) }));
}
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
