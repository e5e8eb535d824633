import type { DocumentCoverage } from "./collector.ts";
import { conditionBranches, gapOf, linesOf } from "./lines.ts";

export const METRICS = ["sets", "policies", "conditions", "branches"] as const;
export type Metric = (typeof METRICS)[number];

export interface Ratio {
  readonly covered: number;
  readonly total: number;
}

/** The least coverage, in percent. */
export type Thresholds = Readonly<Partial<Record<Metric, number | undefined>>>;

export function ratioOf(counts: readonly number[]): Ratio {
  return { covered: counts.filter((count) => count > 0).length, total: counts.length };
}

export function ratiosOf(documents: readonly DocumentCoverage[]): Record<Metric, Ratio> {
  const elements = documents.flatMap((document) => document.elements);
  const evaluated = (kind: string): Ratio =>
    ratioOf(elements.filter((element) => element.kind === kind).map((element) => element.evaluated));
  const ofConditions = elements.flatMap(({ conditions }) => conditions.flatMap(conditionBranches));
  const all = documents.flatMap(linesOf).flatMap(({ branches }) => branches);
  return {
    sets: evaluated("set"),
    policies: evaluated("policy"),
    conditions: ratioOf(ofConditions.map(({ taken }) => taken)),
    branches: ratioOf(all.map(({ taken }) => taken)),
  };
}

/** Rounded down, so that 100% means all. */
export function describeRatio({ covered, total }: Ratio): string {
  return total === 0 ? "none" : `${Math.floor((1000 * covered) / total) / 10}% (${covered}/${total})`;
}

/** A misspelt threshold would be a gate that is always open. */
export function checkThresholds(thresholds: Thresholds): void {
  for (const [name, least] of Object.entries<unknown>(thresholds)) {
    if (!METRICS.some((metric) => metric === name)) {
      throw new TypeError(`no threshold is named ${name}; there are ${METRICS.join(", ")}`);
    }
    if (least !== undefined && !(typeof least === "number" && least >= 0 && least <= 100)) {
      throw new RangeError(`the threshold of ${name} must be a number from 0 to 100`);
    }
  }
}

/** A line for each threshold that is missed. Where there is nothing to cover, none is. */
export function shortfalls(documents: readonly DocumentCoverage[], thresholds: Thresholds): string[] {
  const ratios = ratiosOf(documents);
  return METRICS.flatMap((metric) => {
    const { covered, total } = ratios[metric];
    const least = thresholds[metric] ?? 0;
    if (total === 0 || (100 * covered) / total >= least) return [];
    return `coverage of ${metric} is ${describeRatio(ratios[metric])}, below ${least}%`;
  });
}

/** A line for each place that the tests leave untried. */
export function gapsOf(documents: readonly DocumentCoverage[]): string[] {
  return documents.flatMap((document) =>
    linesOf(document).flatMap((line) => {
      const gap = gapOf(line);
      return gap === undefined ? [] : `${document.source.file}:${line.line}: ${gap}`;
    }),
  );
}
