import { type AttributeDefinition, type Cancel, type Data, type JsonObject, type Library } from "@geosapl/engine";
import { type LazyLibrary, maskSecrets, messageOf, secretTexts, type WatchContext } from "@geosapl/engine";
import { overlay, readConfig, Silence } from "./positions.ts";

/** Believes every fix, however old or vague. */
const CREDULOUS = { maxAgeMs: Infinity, maxClockSkewMs: Infinity, maxAccuracyM: undefined, maxSpeedMps: undefined };

type Watched = Extract<AttributeDefinition, { watch: unknown }>;

/** What one `location` attribute knows of its device. Fixes are as `location.fix` gives them. */
export interface Tap {
  readonly device: JsonObject;
  readonly options: ReturnType<typeof overlay>;
  /** The newest fix that came. */
  heard?: Data;
  /** The newest fix that passed the attribute's options. */
  believed?: Data;
  /** Why it does not count, or why there is none. */
  error?: string | undefined;
  /** The source is lost. */
  isDown?: boolean;
  /** The device is in the fence, and the attribute is false until then. */
  dwellEndsAt?: number | undefined;
}

/**
 * The `location` library, with a tap in `taps` for each attribute that is open. A tap listens in the attribute's own
 * context, so it makes no connection and sends no credential that the policy would not.
 */
export function tapped(location: Library, taps: Set<Tap>, onFix?: (tap: Tap) => void): Library {
  const attributes = (location.attributes ?? []) as Watched[];
  const fix = attributes.find(({ name }) => name === "fix")!;

  const withTap = (attribute: Watched): AttributeDefinition => ({
    ...attribute,
    watch(context, ...inputs) {
      // The options come last, after the device and the other parameters.
      const count = attribute.parameters?.length ?? 0;
      const written = inputs[count] as JsonObject | undefined;
      const tap: Tap = { device: inputs[0] as JsonObject, options: overlay(readConfig(context.variables), written) };
      const stop = attribute.watch(context, ...inputs) as Cancel;
      const stopHearing = listen(fix, context, [tap.device, CREDULOUS], (value) => {
        tap.isDown = value instanceof Error && !(value instanceof Silence);
        if (value instanceof Error) return;
        tap.heard = value as Data;
        onFix?.(tap);
      });
      const stopBelieving = listen(fix, context, [tap.device, written], (value) => {
        const isError = value instanceof Error;
        if (!isError) tap.believed = value as Data;
        tap.error = isError ? maskSecrets(messageOf(value), secretTexts(context.secrets)) : undefined;
      });
      const cancels = [stopBelieving, stopHearing, stop];
      if (attribute.name === "inside" && tap.options.dwellMs > 0) {
        const inputsWith = (dwellMs: number): unknown[] => [...inputs.slice(0, count), { ...written, dwellMs }];
        let hasDwelt = false;
        cancels.push(
          listen(attribute, context, inputsWith(tap.options.dwellMs), (value) => {
            hasDwelt = value === true;
            if (hasDwelt) tap.dwellEndsAt = undefined;
          }),
          listen(attribute, context, inputsWith(0), (value) => {
            tap.dwellEndsAt = value === true && !hasDwelt ? context.clock.now() + tap.options.dwellMs : undefined;
          }),
        );
      }
      taps.add(tap);
      return () => {
        taps.delete(tap);
        for (const cancel of cancels) cancel();
      };
    },
  });
  return { ...location, attributes: attributes.map(withTap) };
}

/** The user's libraries and the tapped one, which one of theirs hides as it would the built-in one. */
export function unlessHidden(library: Library | LazyLibrary, own: readonly (Library | LazyLibrary)[]): typeof own {
  return own.some(({ name }) => name === library.name) ? own : [library, ...own];
}

function listen(attribute: Watched, context: WatchContext, inputs: unknown[], take: (value: unknown) => void): Cancel {
  return attribute.watch({ ...context, signal: context.signal, emit: take, emitOwned: take }, ...inputs) as Cancel;
}

/** When the last of their dwells ends, if any is under way. */
export function dwellEndOf(taps: readonly Tap[]): number | undefined {
  const ends = taps.flatMap(({ dwellEndsAt }) => dwellEndsAt ?? []);
  return ends.length > 0 ? Math.max(...ends) : undefined;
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
