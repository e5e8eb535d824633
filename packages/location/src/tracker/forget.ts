import { equals, type JsonObject } from "@geosapl/engine";
import { idText } from "../decoders/ids.ts";
import { describeDevice, type Device } from "../device.ts";
import { REPORTED } from "../source.ts";
import type { Tracker } from "./tracker.ts";

/** Erases the records of a device, however it is read. Without an `id`, those of all ids at its address go too. */
export function forget(tracker: Tracker, device: Device): void {
  const kind = device.source?.name ?? REPORTED;
  const { [kind]: name, fields: _fields, ...others } = describeDevice(device);
  const text = idText(name);
  const isMeant = (shown: JsonObject): boolean =>
    (text === undefined ? equals(name, shown[kind]) : text === idText(shown[kind])) &&
    Object.entries(others).every(([key, value]) => !Object.hasOwn(shown, key) || equals(value, shown[key]));

  tracker.host.batch(() => {
    for (const server of tracker.servers.filter(({ settings }) => settings.kind === kind)) {
      const candidates = server.hasOwnNames ? [...server.addresses.values()] : [server.addresses.get(text ?? "")];
      for (const address of candidates) {
        if (!address || !isMeant(address.device)) continue;
        // The record of the address itself may hold the fixes of this id too.
        const isOwn = (id: string | undefined): boolean =>
          device.id === undefined || (id === undefined ? address.mayHoldFixesOf(device.id) : id === device.id);
        for (const record of address.records.filter(({ id }) => isOwn(id)).reverse()) {
          address.erase(record, device.id === undefined);
          record.updateReaders();
        }
      }
    }
  });
}
