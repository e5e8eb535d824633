import { isObject, type JsonObject } from "@geosapl/engine";
import type { Decoder, Message } from "../decoder.ts";
import { wrappedIn } from "../flags.ts";
import { cutIdText } from "../ids.ts";
import { ENTERED, readSolved, readUplink } from "../lorawan.ts";
import { notAFix } from "../rejections.ts";

const REPEATED = notAFix("it repeats the position of an uplink without its time: read the uplinks");
const SOURCE_REGISTRY = 3;

export const thingsStack: Decoder = {
  name: "The Things Stack",
  recognisedBy: "`end_device_ids`",
  id: "`end_device_ids.device_id`",
  notes:
    "An uplink's [`decoded_payload`](#lorawan), or a solver's `location_solved`. Never `locations` or a gateway's " +
    "place. A `simulated` uplink is [mocked](#mocked-positions)",
  readEnvelope(payload, now) {
    // The Storage Integration wraps each message.
    const message = isObject(payload.result) ? payload.result : payload;
    const { end_device_ids: ids, simulated } = message;
    if (!isObject(ids) || isObject(wrappedIn(payload))) return undefined;
    const { position, isMocked = false } = readEvent(message, now);
    return [{ position, id: cutIdText(ids.device_id ?? ids.dev_eui), isMocked: isMocked || simulated === true }];
  },
};

function readEvent({ uplink_message, location_solved: solved, received_at }: JsonObject, now: number): Message {
  if (isObject(solved) && isObject(solved.location)) {
    const { source } = solved.location;
    if (source === "SOURCE_REGISTRY" || source === SOURCE_REGISTRY) return { position: ENTERED };
    return { position: solved.service === "frm-payload" ? REPEATED : readSolved(solved.location, received_at, now) };
  }
  const uplink = isObject(uplink_message) ? uplink_message : {};
  return readUplink(uplink.decoded_payload, uplink.received_at ?? received_at, now);
}
