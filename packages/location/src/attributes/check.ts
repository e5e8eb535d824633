import { CodedError, type Data, defineFunction, type ErrorValue, type FunctionDefinition } from "@geosapl/engine";
import { isError, type JsonObject, type Moment, param, type Parameter } from "@geosapl/engine";
import { type Decoded, decode } from "../decoders/payload.ts";
import { SEVERAL_DEVICES, STALE } from "../errors.ts";
import { type Config, DEFAULTS, optionsParameter, overlay, readConfig } from "../options.ts";
import { locate } from "../presence/fence.ts";
import { fenceParameter, type PreparedFence } from "../presence/prepared-fence.ts";
import { fenceWarnings } from "./fence-warnings.ts";
import { filterOf } from "./plan.ts";

const checkOptionsParameter: Parameter<JsonObject> = {
  ...optionsParameter,
  description: "As for `inside`, without those that need a history: dwellMs, confirmDwell, exitMarginM, maxSpeedMps.",
  read(value, stable) {
    const written = optionsParameter.read(value, stable);
    const needy = ["dwellMs", "confirmDwell", "exitMarginM", "maxSpeedMps"].find((key) => written[key]);
    if (needy) throw new Error(`${needy} needs a device's history, and one payload has none: use location.inside`);
    return written;
  },
};

function withConfig(config: Config): FunctionDefinition {
  return defineFunction({
    name: "check",
    description:
      "Whether a position that comes with the request is in the fence, by the rules of `inside` for age, accuracy and altitude. It must state its time.",
    parameters: [
      param.any("payload", "One position, in any shape that a source takes."),
      fenceParameter,
      param.optional(checkOptionsParameter),
    ],
    examples: [
      {
        expression: 'location.check({"lon": 1, "lat": 2, "time": "2020-01-01T00:00:00Z"}, yard, {"maxAgeMs": 1e13})',
        variables: {
          yard: {
            type: "Polygon",
            coordinates: [
              [
                [0, 0],
                [9, 0],
                [0, 9],
                [0, 0],
              ],
            ],
          },
        },
        result: true,
      },
    ],
    volatile: true,
    withVariables: (variables) => withConfig(readConfig(variables)),
    warningsFor: fenceWarnings,
    run(payload, fence, written) {
      const answer = judge(payload, fence, overlay(config, written), this);
      if (isError(answer)) throw new CodedError(answer.code, answer.message);
      return answer;
    },
  });
}

export const check = withConfig(DEFAULTS);

function judge(payload: Data, fence: PreparedFence, options: Config, moment: Moment): boolean | ErrorValue {
  if (options.dwellMs > 0) {
    throw new CodedError(
      "BAD_ARGUMENT",
      'LOCATION_CONFIG asks for a dwell, which one payload cannot show: give "dwellMs": 0',
    );
  }
  const now = moment.now();
  const [{ position }, second] = decode(payload, undefined, options.allowMocked, now) as [Decoded, ...Decoded[]];
  if (second) throw new CodedError(SEVERAL_DEVICES.code, "expected one position, got a list of them");
  if (isError(position)) throw new CodedError(position.code, `the payload is no fix: ${position.message}`);
  if (Number.isNaN(position.time) || position.isTimeInferred)
    throw new CodedError("NO_TIME", "the payload has no time, so it may be of any age");

  const { time, relayedAt = Infinity } = position;
  const newest = Math.min(time, relayedAt);
  const aheadMs = time - Math.min(now, relayedAt);
  const fix = { ...position, isDated: true, aheadMs, arrival: now, takenAt: Math.min(newest, now) };
  const rejection = filterOf(options).rejectionOf(fix, undefined);
  if (rejection) return rejection;
  if (now - newest > options.maxAgeMs) return STALE;
  moment.changesAt(newest + options.maxAgeMs + 1);
  return locate(fence.whole(options.altitudeProperties).fences[0]!, fix, 0, options.certain);
}
