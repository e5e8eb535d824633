import type { DeviceState, LonLat, Request, StateNotice } from "../../src/protocol.ts";
import { healthOf } from "../device-health.ts";
import { byId, type Child, element, fillOnChange, note, setText } from "../dom.ts";
import { formatDistance, formatDuration, roundDegrees } from "../format.ts";
import { symbol } from "../marks.ts";

const SHOWN_EDGES = 3;

/** The chosen device's facts, and in the sandbox its controls. */
export class DevicesPanel {
  readonly #choice = byId("device-choice");
  readonly #form = byId("place", HTMLFormElement);
  readonly #longitude = byId("longitude", HTMLInputElement);
  readonly #latitude = byId("latitude", HTMLInputElement);
  readonly #accuracy = byId("accuracy", HTMLInputElement);
  readonly #altitude = byId("altitude", HTMLInputElement);
  readonly #send: (request: Request) => void;
  #state: StateNotice | undefined;
  #chosenId: string | undefined;
  #shownSignal = "";
  /** The fields hold something that was typed and not yet sent. */
  #isTyping = false;

  constructor(send: (request: Request) => void, onTypedMove: (position: LonLat) => void) {
    this.#send = send;
    this.#choice.addEventListener("change", ({ target }) => this.choose((target as HTMLInputElement).value));
    this.#form.addEventListener("input", () => (this.#isTyping = true));
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      const position: LonLat = [this.#longitude.valueAsNumber, this.#latitude.valueAsNumber];
      this.move(position);
      onTypedMove(position);
    });
    byId("signal").addEventListener("change", ({ target }) => {
      const signal = (target as HTMLInputElement).value as DeviceState["signal"];
      if (this.#chosen) send({ type: "signal", device: this.#chosen.id, signal });
    });
  }

  get #chosen(): DeviceState | undefined {
    const devices = this.#state?.devices ?? [];
    return devices.find(({ id }) => id === this.#chosenId) ?? devices[0];
  }

  /** Where there is a choice. */
  get chosenId(): string | undefined {
    return (this.#state?.devices.length ?? 0) > 1 ? this.#chosen?.id : undefined;
  }

  choose(id: string): void {
    if (id === this.#chosen?.id) return;
    this.#chosenId = id;
    this.#isTyping = false;
    this.show(this.#state);
  }

  /** Moves the chosen device, with the accuracy and altitude that stand in the fields. */
  move(position: LonLat): void {
    if (!this.#chosen || this.#state?.mode !== "sandbox") return;
    const [accuracy, altitude] = [this.#accuracy, this.#altitude].map((field) =>
      field.value === "" ? null : field.valueAsNumber,
    );
    this.#isTyping = false;
    this.#send({ type: "move", device: this.#chosen.id, position, accuracy, altitude });
  }

  showRefusal(message: string | undefined): void {
    if (message !== undefined) this.#shownSignal = "";
    fillOnChange(byId("refusal"), message, () => [message !== undefined && note("error", message)]);
  }

  show(state: StateNotice | undefined): void {
    this.#state = state;
    const device = this.#chosen;
    this.#showChoice(state?.devices ?? []);
    byId("device").hidden = !device;
    byId("no-devices").hidden = !!device;
    setText(
      byId("no-devices"),
      state?.explanation
        ? "For this subscription the policies read no device's position."
        : "Devices appear with a decision.",
    );
    if (!state || !device) return;

    const facts = factsOf(device, state);
    fillOnChange(byId("device-facts"), facts, () => facts.map(factEntry));
    byId("device-controls").hidden = state.mode !== "sandbox";
    byId("signal-down").hidden = device.isReported === true;
    this.#showSignal(device);
    if (this.#isTyping) return;
    const { position = [], accuracy, altitude } = device.fix ?? {};
    [this.#longitude, this.#latitude, this.#accuracy, this.#altitude].forEach((field, index) => {
      const number = [position[0], position[1], accuracy, altitude][index];
      const text = number === undefined ? "" : String(roundDegrees(number));
      if (field.value === text) return;
      field.value = text;
      // So that typing still replaces it.
      if (field === document.activeElement) field.select();
    });
  }

  /** Only on a change, or a state that was on its way would undo a click. */
  #showSignal({ id, signal }: DeviceState): void {
    if (this.#shownSignal === signal + id) return;
    this.#shownSignal = signal + id;
    for (const radio of byId("signal").querySelectorAll("input")) radio.checked = radio.value === signal;
  }

  #showChoice(devices: DeviceState[]): void {
    const chips = devices.map((device) => ({ id: device.id, label: device.label, isLost: healthOf(device).isLost }));
    fillOnChange(this.#choice, chips, () =>
      chips.map(({ id, label, isLost }) => {
        const radio = Object.assign(element("input", ""), { type: "radio", name: "device", value: id });
        return element("label", isLost ? "lost" : "", radio, isLost && symbol("alert"), label);
      }),
    );
    for (const radio of this.#choice.querySelectorAll("input")) radio.checked = radio.value === this.#chosen?.id;
  }
}

type Fact = [term: string, text: string, className?: string];

function factsOf(device: DeviceState, { now, mode }: StateNotice): Fact[] {
  const { fix, edges } = device;
  const { isLost, word } = healthOf(device);
  const facts: Fact[] = [["Status", word, isLost ? "lost" : ""]];
  if (!fix) return facts;
  facts.push(["Age of fix", formatDuration(now - fix.time)]);
  // In the sandbox these stand in the fields.
  if (mode === "live") {
    facts.push(["Longitude, latitude", fix.position.map(roundDegrees).join(", ")]);
    facts.push(["Accuracy", fix.accuracy === undefined ? "not stated" : `± ${formatDistance(fix.accuracy)}`]);
    if (fix.altitude !== undefined) facts.push(["Altitude", `${Math.round(fix.altitude).toLocaleString("en")} m`]);
  }
  for (const { fence, metres, inside } of edges.slice(0, SHOWN_EDGES)) {
    facts.push([`Edge of ${fence}`, `${formatDistance(metres)} ${inside ? "inside" : "outside"}`, isLost ? "old" : ""]);
  }
  return facts;
}

function factEntry([term, text, className = ""]: Fact): Child {
  return element("div", className, element("dt", "", term), element("dd", "", text));
}
