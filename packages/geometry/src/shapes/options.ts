import { GeometryError } from "../error.ts";

/** What an option must be, as a test and in words. */
export type Rule = readonly [accepts: (value: unknown) => boolean, expected: string];

export const FLAG: Rule = [(value) => typeof value === "boolean", "true or false"];
export const FINITE: Rule = [Number.isFinite, "a finite number"];
export const POSITIVE: Rule = [(value) => Number.isFinite(value) && (value as number) > 0, "a number above 0"];
export const NOT_NEGATIVE: Rule = [(value) => Number.isFinite(value) && (value as number) >= 0, "a number, 0 or more"];

export function whole(least: number, most: number): Rule {
  return [
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
    `a whole number from ${least} to ${most}`,
  ];
}

export function oneOf(...names: string[]): Rule {
  return [(value) => names.includes(value as string), names.map((name) => `"${name}"`).join(" or ")];
}

export function check(value: unknown, name: string, [accepts, expected]: Rule): void {
  if (!accepts(value)) throw new GeometryError(`${name} must be ${expected}`);
}

export function checkOptions<T extends object>(options: T, rules: Record<keyof T, Rule>): T {
  const given: unknown = options;
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new GeometryError("the options must be an object");
  }
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(", ");
      throw new GeometryError(`the option ${JSON.stringify(name.slice(0, 40))} is unknown; known are: ${known}`);
    }
    if (value !== undefined) check(value, `the option "${name}"`, rules[name as keyof T]);
  }
  return options;
}
