import { type Cancel, defineAttribute, defineFunction, param, type Parameter } from "@geosapl/engine";
import type { AttributeDefinition, FunctionDefinition, WatchContext } from "@geosapl/engine";
import { type Certificate, certificate } from "./certificate.ts";
import { example } from "./example.ts";
import { parseInstant } from "./instant.ts";

const DAY_MS = 86_400_000;

const timeText = param.text("time", "ISO 8601, with `Z` or an offset.");
const instant: Parameter<number> = {
  ...timeText,
  read(value, stable) {
    const epochMs = parseInstant(timeText.read(value, stable));
    if (Number.isNaN(epochMs)) throw new Error('expected a time such as "2030-01-31T12:00:00Z"');
    return epochMs;
  },
};

const isValid = ({ notBefore, notAfter }: Certificate, time: number): boolean => time >= notBefore && time <= notAfter;

export const validityFunctions: FunctionDefinition[] = [
  defineFunction({
    name: "isValidAt",
    description: "Whether the time lies in the period of validity, both ends included.",
    parameters: [certificate, instant],
    examples: [example('x509.isValidAt(certificate, "2020-06-01T08:00:00+02:00")', true)],
    run: isValid,
  }),
  defineFunction({
    name: "isExpired",
    description:
      "Whether `notAfter` has passed. An open stream is decided again at that moment. " +
      "It is false for a certificate that is not valid yet: `<x509.isCurrentlyValid>` checks both ends.",
    parameters: [certificate],
    examples: [example("x509.isExpired(certificate)", true)],
    volatile: true,
    run({ notAfter }) {
      this.changesAt(notAfter + 1);
      return this.now() > notAfter;
    },
  }),
  defineFunction({
    name: "remainingValidityDays",
    description:
      "The days until `notAfter`, rounded down: 0 in the last 24 hours, and negative once it has passed. " +
      "An open stream is decided again whenever the number changes.",
    parameters: [certificate],
    examples: [example("x509.remainingValidityDays(certificate) < 30", true)],
    volatile: true,
    run({ notAfter }) {
      const days = Math.floor((notAfter - this.now()) / DAY_MS);
      this.changesAt(notAfter - days * DAY_MS + 1);
      return days;
    },
  }),
];

function watchValidity({ clock }: WatchContext, watched: Certificate, report: (valid: boolean) => void): Cancel {
  let cancel: Cancel | undefined;
  const check = (): void => {
    const now = clock.now();
    const next = [watched.notBefore, watched.notAfter + 1].find((boundary) => boundary > now);
    cancel = next === undefined ? undefined : clock.schedule(next - now, check);
    report(isValid(watched, now));
  };
  check();
  return () => cancel?.();
}

export const validityAttributes: AttributeDefinition[] = [
  defineAttribute({
    name: "isCurrentlyValid",
    description: "Whether the present lies in the period of validity. It changes at either end, with no polling.",
    entity: certificate,
    watch: (context, watched) => watchValidity(context, watched, context.emit),
  }),
  defineAttribute({
    name: "isExpired",
    description:
      "The opposite of `<x509.isCurrentlyValid>`. Unlike the function `x509.isExpired`, it is true before `notBefore` too.",
    entity: certificate,
    watch: (context, watched) => watchValidity(context, watched, (valid) => context.emit(!valid)),
  }),
];
