import { type AttributeContext, type Cancel, type Data, defineAttribute, defineLibrary } from "@geosapl/engine";
import { getKey, isArray, type JsonObject, type Library, messageOf, param } from "@geosapl/engine";
import type { Parameter, SettingProblem, WatchContext } from "@geosapl/engine";
import { type Device, deviceParameter, readDevices } from "./device.ts";
import { Devices } from "./devices.ts";
import type { Feed } from "./feed.ts";
import { fenceParameter } from "./fence.ts";
import { InsideView } from "./inside.ts";
import { checkOptions, CONFIG_RULES, CONFIG_VARIABLE, type Options, optionsParameter } from "./options.ts";
import { overlay, readConfig } from "./options.ts";
import { idText } from "./payload.ts";
import { Reader } from "./reader.ts";
import { FixView, PositionView, TrackView, type View } from "./views.ts";

const windowParameter: Parameter<number> = {
  name: "windowMs",
  description: "How far back the track reaches.",
  type: "number",
  read(value) {
    if (typeof value === "number" && value > 0) return value;
    throw new Error("expected a number of milliseconds above 0");
  },
};

/** The `location` library, on any feed. */
export function createLocationLibrary(feed: Feed): Library {
  const options = param.optional(optionsParameter);
  return defineLibrary({
    name: "location",
    description: "Where a device is, for as long as that can be known. [Location](../location.md) has the rules.",
    variables: [CONFIG_VARIABLE, ...feed.variables],
    checkSettings,
    start: (context) => follow(feed, context),
    attributes: [
      defineAttribute({
        name: "fix",
        description:
          "The newest fix: `position` and `time`, and `accuracy`, `altitude`, `speed`, `heading` if reported.",
        entity: deviceParameter,
        parameters: [options],
        watch: (context, device, written) => watch(feed, context, device, written, () => new FixView()),
      }),
      defineAttribute({
        name: "position",
        description: "The newest fix as a GeoJSON Point.",
        entity: deviceParameter,
        parameters: [options],
        watch: (context, device, written) => watch(feed, context, device, written, () => new PositionView()),
      }),
      defineAttribute({
        name: "inside",
        description: "Whether the device is in the fence. An error while that cannot be known.",
        entity: deviceParameter,
        parameters: [fenceParameter, options],
        watch: (context, device, fence, written) =>
          watch(feed, context, device, written, (merged) => new InsideView(fence, merged)),
      }),
      defineAttribute({
        name: "track",
        description: "The fixes of the last `windowMs` that the PDP has seen, oldest first.",
        entity: deviceParameter,
        parameters: [windowParameter, options],
        watch: (context, device, windowMs, written) =>
          watch(feed, context, device, written, () => new TrackView(windowMs)),
      }),
    ],
  });
}

function watch(
  feed: Feed,
  context: WatchContext,
  device: Device,
  written: JsonObject | undefined,
  viewFor: (options: Options) => View,
): Cancel {
  const config = readConfig(context.variables);
  const options = overlay(config, written);
  const devices = context.service(Devices);
  const record = devices.open(feed.route(context, device, context.constants[0]), idText(device.id), config);
  const reader = new Reader(context, record, viewFor(options), options);
  const stop = (): void => {
    reader.stop();
    record.detach(reader);
    devices.release(record);
  };
  try {
    record.attach(reader);
    reader.publish();
  } catch (cause) {
    stop();
    throw cause;
  }
  return stop;
}

function followedIn(variables: JsonObject): readonly Data[] {
  const { follow } = readConfig(variables);
  return isArray(follow) ? follow : [follow];
}

function follow(feed: Feed, context: AttributeContext): Cancel {
  const config = readConfig(context.variables);
  const cancels = followedIn(context.variables).flatMap((entry, index) => {
    try {
      return context.service(Devices).follow(feed.route(context, readDevices(entry), entry), config);
    } catch (cause) {
      context.logger.error(`${CONFIG_VARIABLE}.follow[${index}] is not followed: ${messageOf(cause)}`);
      return [];
    }
  });
  return () => {
    for (const cancel of cancels) cancel();
  };
}

function checkSettings(variables: JsonObject): SettingProblem[] {
  const written = getKey(variables, CONFIG_VARIABLE);
  if (written === undefined) return [];
  const path = ["variables", CONFIG_VARIABLE];
  const problems = checkOptions(written, CONFIG_RULES, path);
  if (problems.length > 0) return problems;
  const isList = isArray(readConfig(variables).follow);
  return followedIn(variables).flatMap((entry, index) => {
    try {
      readDevices(entry);
      return [];
    } catch (cause) {
      return [{ path: [...path, "follow", ...(isList ? [index] : [])], message: messageOf(cause) }];
    }
  });
}
