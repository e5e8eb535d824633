import type { DeviceState } from "../src/protocol.ts";

export interface Health {
  /** Policies do not know where it is. */
  isLost: boolean;
  word: string;
}

export function healthOf({ signal, error, fix }: DeviceState): Health {
  if (signal === "down") return { isLost: true, word: "Source lost" };
  if (!fix || error !== undefined) return { isLost: true, word: "Position unknown" };
  return { isLost: false, word: signal === "silent" ? "Silent" : "Reporting" };
}
