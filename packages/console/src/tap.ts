import { type AttributeDefinition, type Cancel, type Data, type JsonObject, type Library } from "@geosapl/engine";
import { maskSecrets, messageOf, secretTexts, type WatchContext } from "@geosapl/engine";

/** Believes every fix, however old or vague. */
const CREDULOUS = { maxAgeMs: Infinity, maxClockSkewMs: Infinity, maxAccuracyM: undefined, maxSpeedMps: undefined };

/** What one `location` attribute knows of its device. Fixes are as `location.fix` gives them. */
export interface Tap {
  readonly device: JsonObject;
  /** The newest fix that came. */
  heard?: Data;
  /** The newest fix that passed the attribute's options. */
  believed?: Data;
  /** Why there is none. */
  error?: string | undefined;
}

/**
 * The `location` library, with a tap in `taps` for each attribute that is open. A tap listens in the attribute's own
 * context, so it makes no connection and sends no credential that the policy would not.
 */
export function tapped(location: Library, taps: Set<Tap>, onFix?: (tap: Tap) => void): Library {
  const attributes = (location.attributes ?? []) as Extract<AttributeDefinition, { watch: unknown }>[];
  const fix = attributes.find(({ name }) => name === "fix")!;

  const listen = (
    context: WatchContext,
    device: JsonObject,
    options: unknown,
    take: (value: unknown) => void,
  ): Cancel =>
    fix.watch({ ...context, signal: context.signal, emit: take, emitOwned: take }, device, options) as Cancel;

  const withTap = (attribute: (typeof attributes)[number]): AttributeDefinition => ({
    ...attribute,
    watch(context, ...inputs) {
      const stop = attribute.watch(context, ...inputs) as Cancel;
      const tap: Tap = { device: inputs[0] as JsonObject };
      // The options come last, after the device and the other parameters.
      const options = inputs[attribute.parameters?.length ?? 0];
      const stopHearing = listen(context, tap.device, CREDULOUS, (value) => {
        if (value instanceof Error) return;
        tap.heard = value as Data;
        onFix?.(tap);
      });
      const stopBelieving = listen(context, tap.device, options, (value) => {
        const isError = value instanceof Error;
        tap.believed = isError ? undefined : (value as Data);
        tap.error = isError ? maskSecrets(messageOf(value), secretTexts(context.secrets)) : undefined;
      });
      taps.add(tap);
      return () => {
        taps.delete(tap);
        for (const cancel of [stopBelieving, stopHearing, stop]) cancel();
      };
    },
  });
  return { ...location, attributes: attributes.map(withTap) };
}

/** Why the policies do not go by the newest fix of a device, given its taps. */
export function doubtOf(taps: readonly Tap[]): string | undefined {
  const failed = taps.find(({ error }) => error !== undefined);
  if (failed) return failed.error;
  const isBehind = taps.some(({ heard, believed }) => JSON.stringify(heard) !== JSON.stringify(believed));
  return isBehind
    ? "the policies go by an earlier fix: this one is beyond maxSpeedMps, maxAccuracyM or maxClockSkewMs"
    : undefined;
}
