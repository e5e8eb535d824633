import type { Decoder } from "../decoder.ts";
import { measuredAltitude } from "../members.ts";
import { notAFix } from "../rejections.ts";

const OTHER_TYPE = notAFix('its _type is not "location"');

export const ownTracks: Decoder = {
  name: "OwnTracks",
  recognisedBy: "`_type` or `tst`",
  id: "`topic`",
  notes:
    'km/h become m/s. Only `_type: "location"` is a fix. A ping counts as of its `tst`. An `alt` is no altitude if ' +
    "`vac` is negative, or if it is 0 with no `vac` above 0",
  disowns: ({ _type }) => (_type !== undefined && _type !== "location" ? OTHER_TYPE : undefined),
  amend(position, { _type, tst, vac }) {
    if (_type === undefined && tst === undefined) return undefined;
    const altitude = measuredAltitude(position.altitude, vac);
    return Object.is(altitude, position.altitude) ? position : { ...position, altitude };
  },
};
