import type { Decoder } from "../decoder.ts";
import { NAUTICAL_MILE, timeOf, unsigned } from "../values.ts";

export const traccar: Decoder = {
  name: "Traccar, direct or forwarded",
  recognisedBy: "`fixTime`",
  id: "`deviceId`",
  notes:
    "Knots become m/s. An altitude of 0 is not reported. [Its times](traccar.md#times-and-heartbeats) have rules of their own",
  amend(position, { fixTime, serverTime, speed }) {
    if (fixTime === undefined) return undefined;
    const relayedAt = timeOf(serverTime);
    return {
      ...position,
      altitude: position.altitude || NaN,
      speed: (unsigned(speed) * NAUTICAL_MILE) / 3600,
      relay: "traccar",
      relayedAt: Number.isNaN(relayedAt) ? undefined : relayedAt,
    };
  },
};
