// The setting `follow`: devices that are heard whether a policy reads them or not.
import { type AttributeContext, type Cancel, type Data, getKey, isArray, isObject } from "@geosapl/engine";
import { type JsonObject, messageOf, type SettingProblem } from "@geosapl/engine";
import { readDevice } from "../device.ts";
import { checkOptions, CONFIG_RULES, CONFIG_VARIABLE, readConfig } from "../options.ts";
import type { PositionContext, PositionSource } from "../source.ts";
import { Tracker } from "../tracker/tracker.ts";

function followedIn(variables: JsonObject): readonly Data[] {
  const { follow } = readConfig(variables);
  return isArray(follow) ? follow : [follow];
}

/** What a source may keep of an attribute's context, which ends with that attribute. */
export function positionContext(context: AttributeContext, constant: Data): PositionContext {
  const { clock, logger, service, batch, variables, secrets, subscriptionSecrets, options } = context;
  return {
    clock,
    logger,
    service,
    batch,
    variables,
    secrets,
    subscriptionSecrets,
    options,
    constant: isObject(constant) ? constant : {},
  };
}

export function startFollowing(context: AttributeContext, sources: readonly PositionSource[]): Cancel {
  const tracker = context.service(Tracker);
  const cancels = followedIn(context.variables).map((entry, index) =>
    tracker.follow(readDevice(entry, sources), positionContext(context, entry), (cause) =>
      context.logger.error(`${CONFIG_VARIABLE}.follow[${index}] is not followed: ${messageOf(cause)}`),
    ),
  );
  return () => {
    for (const cancel of cancels) cancel();
  };
}

export function checkConfig(variables: JsonObject, sources: readonly PositionSource[]): SettingProblem[] {
  const written = getKey(variables, CONFIG_VARIABLE);
  if (written === undefined) return [];
  const path = ["variables", CONFIG_VARIABLE];
  const problems = checkOptions(written, CONFIG_RULES, path);
  if (problems.length > 0) return problems;
  const isList = isArray(readConfig(variables).follow);
  return followedIn(variables).flatMap((entry, index) => {
    try {
      readDevice(entry, sources);
      return [];
    } catch (cause) {
      return [{ path: [...path, "follow", ...(isList ? [index] : [])], message: messageOf(cause) }];
    }
  });
}
