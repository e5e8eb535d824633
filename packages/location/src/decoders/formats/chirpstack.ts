import { type Data, isObject, parseJson } from "@geosapl/engine";
import type { Decoder } from "../decoder.ts";
import { isMarkedInvalid, wrappedIn } from "../flags.ts";
import { cutIdText } from "../ids.ts";
import { ENTERED, readSolved, readUplink } from "../lorawan.ts";
import { INVALID } from "../rejections.ts";

const CONFIG = 2;

export const chirpStack: Decoder = {
  name: "ChirpStack",
  recognisedBy: "`deviceInfo.devEui`, or `devEUI` with `applicationID`",
  id: "That EUI",
  notes:
    "An `up` event's [`object`](#lorawan), or a `location` event unless its source is `CONFIG`. Never a gateway's place",
  readEnvelope(payload, now) {
    const { deviceInfo, applicationID, devEUI, location, object, objectJSON } = payload;
    const id = cutIdText(isObject(deviceInfo) ? deviceInfo.devEui : applicationID === undefined ? undefined : devEUI);
    if (id === undefined || (isObject(wrappedIn(payload)) && wrappedIn(payload) !== location)) return undefined;
    const time = payload.time ?? payload.publishedAt ?? payload.timestamp;
    const decoded = object ?? parsed(objectJSON);
    if (!isObject(location) || isObject(decoded)) return [{ ...readUplink(decoded, time, now), id }];
    if (location.source === "CONFIG" || location.source === CONFIG) return [{ position: ENTERED, id }];
    return [{ position: isMarkedInvalid(location) ? INVALID : readSolved(location, time, now), id }];
  },
};

/** Version 3 writes the object as text. */
function parsed(text: Data): Data {
  return typeof text === "string" && text !== "" ? parseJson(text) : undefined;
}
