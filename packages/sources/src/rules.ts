import {
  type Data,
  describeType,
  didYouMean,
  getKey,
  isObject,
  type JsonObject,
  type SettingProblem,
} from "@geosapl/engine";

/** What the value of one setting may be. */
export interface Rule {
  readonly expected: string;
  readonly accepts: (value: Data) => boolean;
}

export type Rules<T> = Record<keyof T, Rule>;

export const text: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };
export const flag: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };

export const whole = (least: number, most: number): Rule => ({
  expected: `a whole number from ${least} to ${most}`,
  accepts: (value) => typeof value === "number" && Number.isInteger(value) && value >= least && value <= most,
});

export const oneOf = (...choices: Data[]): Rule => ({
  expected: choices.map((choice) => JSON.stringify(choice)).join(" or "),
  accepts: (value) => choices.includes(value),
});

/** Unknown keys and bad values of one object of a source's settings. No message quotes a value. */
export function checkRules(
  source: string,
  object: Data,
  rules: Record<string, Rule>,
  path: SettingProblem["path"],
): SettingProblem[] {
  if (!isObject(object)) return [{ path, message: `expected an object, got ${describeType(object)}` }];
  return Object.entries(object).flatMap(([key, value]): SettingProblem[] => {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (rule?.accepts(value)) return [];
    const problem = rule
      ? { message: `${key} must be ${rule.expected}` }
      : { message: `there is no ${source} setting ${JSON.stringify(key)}`, hint: didYouMean(key, Object.keys(rules)) };
    return [{ path: [...path, key], ...problem }];
  });
}

/** A source's secrets are credentials, objects of credentials by a server's name, or both. */
export function checkCredentials(
  secrets: JsonObject,
  source: string,
  check: (credentials: Data, path: SettingProblem["path"]) => SettingProblem[],
): SettingProblem[] {
  const [all, path] = [getKey(secrets, source), ["secrets", source]];
  if (all === undefined) return [];
  if (!isObject(all)) return check(all, path);
  return Object.entries(all).flatMap(([key, value]) =>
    isObject(value) ? check(value, [...path, key]) : check({ [key]: value }, path),
  );
}
