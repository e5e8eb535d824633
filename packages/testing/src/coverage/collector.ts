import type { PolicyTrace } from "@geosapl/engine";
import { type Document, parseDocument, type Policy, type PolicySet, positionAt } from "@geosapl/language";
import { type Source, type Span, SUBSCRIPTION_ELEMENTS } from "@geosapl/language";

/** How often a condition had each result. An error is neither. */
export interface ConditionCoverage {
  readonly line: number;
  readonly lastLine: number;
  true: number;
  false: number;
}

export interface ElementCoverage {
  readonly kind: "policy" | "set";
  readonly name: string;
  readonly line: number;
  readonly conditions: readonly ConditionCoverage[];
  evaluated: number;
  /** All conditions held. */
  applied: number;
  /** A condition was false. */
  abstained: number;
}

export interface DocumentCoverage {
  readonly source: Source;
  /** The policy, or the set and then its policies. */
  readonly elements: readonly ElementCoverage[];
}

/** Counts traces against the documents' syntax, so that what no test reaches is in the totals too. */
export class CoverageCollector {
  readonly documents: readonly DocumentCoverage[];
  readonly #byFile = new Map<string, Map<string, ElementCoverage>>();

  constructor(sources: readonly Source[]) {
    this.documents = sources.map((source) => ({ source, elements: elementsOf(parseDocument(source)) }));
    for (const { source, elements } of this.documents) {
      this.#byFile.set(source.file, new Map(elements.map((element) => [keyOf(element), element])));
    }
  }

  record(traces: readonly PolicyTrace[]): void {
    for (const trace of traces) {
      const element = this.#byFile.get(trace.file)?.get(keyOf(trace));
      if (element) count(element, trace);
      this.record(trace.policies);
    }
  }
}

/** A set may hold a policy of its own name. */
function keyOf({ kind, name }: Pick<PolicyTrace, "kind" | "name">): string {
  return `${kind} ${name}`;
}

function count(element: ElementCoverage, { conditions }: PolicyTrace): void {
  element.evaluated++;
  if (conditions.every(({ result }) => result === "true")) element.applied++;
  if (conditions.some(({ result }) => result === "false")) element.abstained++;
  for (const [index, condition] of element.conditions.entries()) {
    const result = conditions[index]?.result;
    if (result === "true" || result === "false") condition[result]++;
  }
}

function elementsOf({ source, schemas, element }: Document): ElementCoverage[] {
  const lineAt = (offset: number): number => positionAt(source, offset).line;
  const uncovered = ({ kind, name }: Policy | PolicySet, conditions: readonly Span[]): ElementCoverage => ({
    kind,
    name: name.text,
    line: lineAt(name.start),
    conditions: conditions.map(({ start, end }) => ({
      line: lineAt(start),
      lastLine: lineAt(end - 1),
      true: 0,
      false: 0,
    })),
    evaluated: 0,
    applied: 0,
    abstained: 0,
  });
  // The enforced schemas of one part of the subscription are alternatives, and together one condition.
  const guards = SUBSCRIPTION_ELEMENTS.flatMap(
    (part) => schemas.find((schema) => schema.enforced && schema.element === part) ?? [],
  );
  if (element.kind === "policy") return [uncovered(element, [...guards, ...conditionsOf(element)])];
  return [
    uncovered(element, element.target ? [...guards, element.target] : guards),
    ...element.policies.map((policy) => uncovered(policy, conditionsOf(policy))),
  ];
}

function conditionsOf({ body }: Policy): Span[] {
  return body.filter((statement) => statement.kind !== "var");
}
