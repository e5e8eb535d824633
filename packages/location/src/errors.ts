// Why a device's place is unknown, or a payload was not used. docs/location.md lists the codes for users.
import { ErrorValue } from "@geosapl/engine";
import { MOST_ID_LENGTH } from "./decoders/ids.ts";

export const NO_FIX = new ErrorValue("the device has not reported a position", "NO_FIX");
export const NO_FIX_SINCE_OUTAGE = new ErrorValue(
  "the device has not reported a position since its source came back",
  "NO_FIX",
);
export const NOT_CONNECTED = new ErrorValue("the device's source is not connected yet", "SOURCE_LOST");
export const STALE = new ErrorValue("the device's newest fix is older than maxAgeMs", "STALE");
export const STALE_ON_ARRIVAL = new ErrorValue(
  "the device's newest fix is older than maxAgeMs, and was so when it arrived: it came late, or its clock is behind",
  "STALE",
);
export const EXPIRED = new ErrorValue("the lifetime of the device's newest message is over", "STALE");
export const HISTORY_GAP = new ErrorValue(
  "the answer depends on earlier fixes of the device, of which only a summary is kept",
  "HISTORY_GAP",
);
export const SEVERAL_DEVICES = new ErrorValue('several devices report there: pick one with "id"', "SEVERAL_DEVICES");

export const BAD_ID = `must be a number, or a text of 1 to ${MOST_ID_LENGTH} characters`;
export const BAD_DEVICE = new ErrorValue(`a device's id ${BAD_ID}`, "BAD_DEVICE");
export const CLOSED = new ErrorValue("the PDP is closed", "CLOSED");
export const UNDATED = new ErrorValue("the device's retained message has no time, so it may be of any age", "NO_TIME");
export const CLOCK_AHEAD = new ErrorValue(
  "the device's clock is ahead: its fix is dated further ahead than maxClockSkewMs",
  "CLOCK_AHEAD",
);
export const OUT_OF_ORDER = new ErrorValue(
  "the device's last fix is older than one that it sent before",
  "OUT_OF_ORDER",
);
export const ORDER_UNKNOWN = new ErrorValue(
  "an earlier fix of the device was dated ahead of its arrival, so it cannot be told which fix is the newest",
  "CLOCK_AHEAD",
);
export const INACCURATE = new ErrorValue(
  "the device's fix is less accurate than maxAccuracyM, or states no accuracy",
  "INACCURATE",
);
export const TOO_FAST = new ErrorValue(
  "the device could have reached its fix only faster than maxSpeedMps",
  "TOO_FAST",
);

export const NO_ALTITUDE = new ErrorValue(
  "the fence has a floor or a ceiling, and the device's fix has no altitude",
  "UNCERTAIN",
);
export const OTHER_REFERENCE = new ErrorValue(
  "the fence has a height limit that is not measured from the sea, so the fix's altitude cannot be compared with it",
  "UNCERTAIN",
);
export const NO_ACCURACY = new ErrorValue("certain is set, and the device's fix states no accuracy", "UNCERTAIN");
export const ON_EDGE = new ErrorValue("the accuracy circle of the device's fix crosses the fence's edge", "UNCERTAIN");
