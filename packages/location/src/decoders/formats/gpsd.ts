import type { Decoder } from "../decoder.ts";
import { notAFix } from "../rejections.ts";
import { numberOf, positive, unsigned } from "../values.ts";

const CLASS = /^[A-Z]{3,8}$/;
const NO_FIX = notAFix("it is no gpsd TPV report with mode 2 or 3");

export const gpsd: Decoder = {
  name: "gpsd",
  recognisedBy: "`class` in capitals",
  notes: "Only `TPV` with mode 2 or 3",
  disowns({ class: kind, mode }) {
    const isGpsd = typeof kind === "string" && CLASS.test(kind);
    return isGpsd && (kind !== "TPV" || !(numberOf(mode) >= 2)) ? NO_FIX : undefined;
  },
  amend(position, from) {
    if (from.class !== "TPV") return undefined;
    const accuracy = position.accuracy || positive(Math.hypot(unsigned(from.epx), unsigned(from.epy)));
    return { ...position, accuracy, altitude: numberOf(from.mode) === 2 ? NaN : position.altitude };
  },
};
