// Checks of settings. No message quotes a value, which may be secret.
import { didYouMean } from "@geosapl/engine";

export interface Problem {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

export type Rule = (value: unknown) => readonly Problem[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function rule(holds: (value: unknown) => boolean, expected: string): Rule {
  return (value) => (holds(value) ? [] : [{ path: [], message: `must be ${expected}` }]);
}

export const boolean = rule((value) => typeof value === "boolean", "true or false");
export const text = rule((value) => typeof value === "string" && value.trim() !== "", "a text that is not empty");

export function integer(least: number, most: number): Rule {
  return rule(
    (value) => typeof value === "number" && Number.isInteger(value) && value >= least && value <= most,
    `a whole number from ${least} to ${most}`,
  );
}

/** An object with no other keys than those of `members`. */
export function section(members: Readonly<Record<string, Rule>>, required: readonly string[] = []): Rule {
  return (value) => {
    if (!isRecord(value)) return [{ path: [], message: "must be an object" }];
    const missing = required.filter((key) => value[key] === undefined);
    const problems = Object.entries(value).flatMap(([key, member]): Problem[] => {
      if (member === undefined) return [];
      if (Object.hasOwn(members, key)) {
        return members[key]!(member).map(({ path, message }) => ({ path: [key, ...path], message }));
      }
      const known = Object.keys(members);
      return [
        { path: [key], message: `is not a setting; ${didYouMean(key, known) ?? `there are ${known.join(", ")}`}` },
      ];
    });
    return [...problems, ...missing.map((key) => ({ path: [key], message: "is missing" }))];
  };
}

export function keyOf(path: Problem["path"]): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index === 0 ? step : `.${step}`)).join("");
}

export function assertValid(check: Rule, options: unknown, caller: string): void {
  const lines = check(options).map(({ path, message }) => `${caller}: ${keyOf(path) || "options"} ${message}`);
  if (lines.length > 0) throw new TypeError(lines.join("\n"));
}
