import type { Explanation } from "@geosapl/engine";
import { button, byId, type Child, element, fillOnChange, note } from "../dom.ts";
import type { Reveal } from "../editor/problems.ts";
import { decisionBadge, symbol, type SymbolName } from "../marks.ts";

type PolicyTrace = Explanation["documents"][number];
type ConditionTrace = PolicyTrace["conditions"][number];

const TRUTH_SYMBOLS: Record<ConditionTrace["result"], SymbolName> = {
  true: "tick",
  false: "cross",
  unknown: "question",
  skipped: "dash",
};

/** Each policy and condition behind the decision, what comes with it, and the attributes that were read. */
export function showTrace(explanation: Explanation | undefined, reveal: Reveal): void {
  const { documents, obligations = [], advice = [], resource, attributes = [] } = explanation ?? {};
  // Apart from the rest, which may change every second, since it holds buttons.
  fillOnChange(byId("trace"), documents, () => [
    documents && element("h2", "", "Policies"),
    documents?.length === 0 && element("p", "empty", "No policy was asked about this subscription."),
    ...(documents ?? []).map((policy) => policyCard(policy, reveal)),
  ]);
  fillOnChange(byId("details"), [obligations, advice, resource, attributes], () => [
    ...section("Obligations", obligations.map(jsonLine)),
    ...section("Advice", advice.map(jsonLine)),
    ...section("Resource", resource === undefined ? [] : [jsonLine(resource)]),
    ...section("Attributes", attributes.map(attributeLine)),
  ]);
}

export function showNotes(notes: string[] = []): void {
  fillOnChange(byId("notes"), notes, () => notes.map((text) => note("warning", text)));
}

function policyCard(policy: PolicyTrace, reveal: Reveal): HTMLElement {
  const { kind, name, rule, file, line, decision, error, conditions, policies } = policy;
  const title = button("link name", () => reveal(file, line), name);
  title.title = `${file}:${line}`;
  const isErrorShownBelow = [...conditions, ...policies].some((inner) => inner.error === error);
  return element(
    "div",
    `policy ${kind}`,
    element(
      "div",
      "heading",
      element("div", "", title, element("span", "hint", ` ${kind}, ${rule}`)),
      decisionBadge(decision),
    ),
    conditions.length > 0 && element("ul", "conditions", ...conditions.map(conditionLine)),
    error !== undefined && !isErrorShownBelow && element("p", "cause", error),
    ...policies.map((inner) => policyCard(inner, reveal)),
  );
}

function conditionLine({ result, text, error }: ConditionTrace): HTMLElement {
  return element(
    "li",
    `condition ${result}`,
    element("span", "truth", symbol(TRUTH_SYMBOLS[result]), result),
    element("div", "", element("code", "", text), error !== undefined && element("p", "cause", error)),
  );
}

function section(title: string, lines: HTMLElement[]): Child[] {
  return lines.length === 0 ? [] : [element("h2", "", title), element("ul", "values", ...lines)];
}

function jsonLine(value: unknown): HTMLElement {
  return element("li", "", element("code", "", JSON.stringify(value)));
}

function attributeLine({ name, entity, value, error }: Explanation["attributes"][number]): HTMLElement {
  const call = `${entity === undefined ? "" : `${JSON.stringify(entity)}.`}<${name}>`;
  const result =
    error === undefined
      ? element("code", "value", value === undefined ? "undefined" : JSON.stringify(value))
      : element("p", "cause", error);
  return element("li", "", element("code", "", call), result);
}
