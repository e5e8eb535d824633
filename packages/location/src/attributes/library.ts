import { type Cancel, CodedError, codeOf, defineAttribute, defineLibrary, type JsonObject } from "@geosapl/engine";
import { type Library, param, type Parameter, type WatchContext } from "@geosapl/engine";
import { type Device, readDevice } from "../device.ts";
import { CONFIG_VARIABLE, type Options, optionsParameter, overlay, readConfig } from "../options.ts";
import { fenceParameter } from "../presence/prepared-fence.ts";
import type { PositionSource } from "../source.ts";
import type { DeviceRecord } from "../tracker/record.ts";
import { Tracker } from "../tracker/tracker.ts";
import { check } from "./check.ts";
import { InsideReader, StatusReader, unknownStatus, ZonesReader } from "./fence-readers.ts";
import { fenceWarnings } from "./fence-warnings.ts";
import { FixReader, PositionReader, TrackReader } from "./fix-readers.ts";
import { checkConfig, positionContext, startFollowing } from "./follow.ts";
import { planFor } from "./plan.ts";
import type { Reader } from "./reader.ts";

const windowParameter: Parameter<number> = {
  name: "windowMs",
  description: "How far back the track reaches.",
  type: "number",
  read(value) {
    if (typeof value === "number" && value > 0) return value;
    throw new Error("expected a number of milliseconds above 0");
  },
};

const collectionParameter = {
  ...fenceParameter,
  name: "collection",
  description: "A FeatureCollection, each feature of which is a fence.",
};

/** The `location` library, for the devices of these sources and those that the application reports. */
export function createLocationLibrary(sources: readonly PositionSource[]): Library {
  const entity: Parameter<Device> = {
    name: "device",
    description: 'Such as `{"device": id}`, `{"mqtt": topic}`, `{"traccar": id}` or `{"http": request}`.',
    type: "object",
    // Without its id or its broker, it would be another device.
    needsAllMembers: true,
    read: (value) => readDevice(value, sources),
  };
  const options = param.optional(optionsParameter);
  const common = { entity, answersInTime: true };

  return defineLibrary({
    name: "location",
    description: "Where a device is, for as long as that can be known. [Location](../location.md) has the rules.",
    variables: [CONFIG_VARIABLE, ...sources.flatMap(({ variables = [] }) => variables)],
    checkSettings: (variables) => checkConfig(variables, sources),
    onLoad(host, variables, calls) {
      const tracker = host.service(Tracker);
      tracker.setPlan(planFor(calls, readConfig(variables), tracker.plan));
    },
    start: (context) => startFollowing(context, sources),
    functions: [check],
    attributes: [
      defineAttribute({
        ...common,
        name: "fix",
        description:
          "The newest fix: `position` and `time`, and `accuracy`, `altitude`, `speed`, `heading` if reported.",
        parameters: [options],
        watch: (context, device, written) =>
          watch(context, device, written, (record, merged) => new FixReader(context, record, merged)),
      }),
      defineAttribute({
        ...common,
        name: "position",
        description: "The newest fix as a GeoJSON Point.",
        parameters: [options],
        watch: (context, device, written) =>
          watch(context, device, written, (record, merged) => new PositionReader(context, record, merged)),
      }),
      defineAttribute({
        ...common,
        name: "inside",
        description: "Whether the device is in the fence. An error while that cannot be known.",
        parameters: [fenceParameter, options],
        warningsFor: fenceWarnings,
        watch: (context, device, fence, written) =>
          watch(
            context,
            device,
            written,
            (record, merged) => new InsideReader(context, record, merged, fence.whole(merged.altitudeProperties)),
          ),
      }),
      defineAttribute({
        ...common,
        name: "status",
        description:
          "How the device stands to the fence: `state` is `inside`, `dwelling`, `outside` or `unknown`, with `code`, `since`, `dwellEndsAt` and `distanceM` where they apply.",
        parameters: [fenceParameter, options],
        warningsFor: fenceWarnings,
        watch(context, device, fence, written) {
          try {
            return watch(
              context,
              device,
              written,
              (record, merged) => new StatusReader(context, record, merged, fence.whole(merged.altitudeProperties)),
            );
          } catch (cause) {
            context.emitOwned(unknownStatus({ code: codeOf(cause) ?? "SOURCE_FAILED" }));
            context.end();
            return undefined;
          }
        },
      }),
      defineAttribute({
        ...common,
        name: "zones",
        description:
          "The features for which `inside` would be true, in their order. An error while that cannot be known.",
        parameters: [collectionParameter, options],
        warningsFor: fenceWarnings,
        watch: (context, device, collection, written) =>
          watch(context, device, written, (record, merged) => new ZonesReader(context, record, merged, collection)),
      }),
      defineAttribute({
        ...common,
        name: "track",
        description: "The fixes of the last `windowMs` that the PDP has seen, oldest first.",
        parameters: [windowParameter, options],
        watch: (context, device, windowMs, written) =>
          watch(context, device, written, (record, merged) => new TrackReader(context, record, merged, windowMs)),
      }),
    ],
  });
}

function watch(
  context: WatchContext,
  device: Device,
  written: JsonObject | undefined,
  readerOf: (record: DeviceRecord, options: Options) => Reader,
): Cancel {
  const tracker = context.service(Tracker);
  const { source, fields } = device;
  if (!source && fields && !tracker.plan.reportedFields.some((way) => way?.fields.key === fields.key)) {
    throw new CodedError(
      "BAD_ARGUMENT",
      "the fields of a reported device must be constant, since a payload is read when it is reported",
    );
  }
  const options = overlay(readConfig(context.variables), written);
  const reader = tracker.read(device, positionContext(context, context.constants[0]), (record) =>
    readerOf(record, options),
  );
  reader.device = device.written;
  return stopperOf(tracker, reader);
}

/** Apart, so that the function that it returns holds nothing else. */
function stopperOf(tracker: Tracker, reader: Reader): Cancel {
  return () => tracker.release(reader);
}
