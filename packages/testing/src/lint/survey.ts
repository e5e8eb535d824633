import { getKey, type JsonObject } from "@geosapl/engine";
import { type AttributeFinder, type BinaryOperator, type Document, type Expression } from "@geosapl/language";
import { type ExpressionOf, isSubscriptionElement, type Name, type Policy, type Span } from "@geosapl/language";
import type { Effect, Step, VariableDefinition } from "@geosapl/language";
import { type Fact, joinTexts, madeOf, memberOf, named, type Use } from "./fact.ts";

export interface Comparison {
  readonly sides: readonly [Fact, Fact];
}

export interface Condition {
  readonly span: Span;
  readonly fact: Fact;
}

/** A policy's effect and conditions. Its set's target is left out, since a target cannot read an attribute. */
export interface Ruling {
  readonly effect: Effect;
  readonly conditions: readonly Condition[];
}

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const GUARDS = new Set(["==", "=~", "in"]);
const ARITHMETIC: Partial<Record<BinaryOperator, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
};

/** All that one document does, with imports, `var` definitions and PDP variables followed. The rules read this. */
export class Survey {
  readonly calls: Use[] = [];
  readonly attributes: Use[] = [];
  readonly comparisons: Comparison[] = [];
  readonly rulings: Ruling[] = [];
  readonly literals: Fact[] = [];
  readonly definitions: [name: string, value: Fact][] = [];
  readonly fences = new Set<string>();
  /** It picks a fence at run time, or takes them all. */
  usesAnyFence = false;

  readonly #imports: ReadonlyMap<string, string>;
  readonly #guarded = new Map<Expression, string>();
  #variables = new Map<string, Fact>();
  #checked = new Set<string>();
  #conditions: Condition[] = [];
  #item: Fact | undefined;

  constructor(
    readonly document: Document,
    private readonly pdpVariables: JsonObject,
  ) {
    const { imports, schemas, element } = document;
    this.#imports = new Map(imports.map(({ alias, name }) => [alias.text, name.text]));
    for (const { schema } of schemas) this.#value(schema);
    if (element.kind === "set") {
      if (element.target) this.#statement(element.target);
      for (const definition of element.variables) this.#statement(definition);
    }
    const [variables, checked] = [this.#variables, this.#checked];
    for (const policy of element.kind === "set" ? element.policies : [element]) {
      [this.#variables, this.#checked, this.#conditions] = [new Map(variables), new Set(checked), []];
      this.#policy(policy);
    }
  }

  #policy({ effect, body, obligations, advice, transformation }: Policy): void {
    for (const statement of body) this.#statement(statement);
    this.rulings.push({ effect, conditions: this.#conditions });
    for (const expression of [...obligations, ...advice]) this.#value(expression);
    if (transformation) this.#value(transformation);
  }

  #statement(node: VariableDefinition | Expression): void {
    if (node.kind === "var") {
      const fact = named(this.#value(node.value), node.name.text);
      this.#variables.set(node.name.text, fact);
      this.definitions.push([node.name.text, fact]);
    } else if (node.kind === "logical" && node.operator.startsWith("&")) {
      for (const operand of node.operands) this.#statement(operand);
    } else {
      this.#conditions.push({ span: node, fact: this.#value(node) });
      const input = this.#guarded.get(node);
      if (input !== undefined) this.#checked.add(input);
    }
  }

  #values(nodes: readonly Expression[]): Fact[] {
    return nodes.map((node) => this.#value(node));
  }

  #value(node: Expression): Fact {
    switch (node.kind) {
      case "literal": {
        const fact = { ...madeOf(node), value: node.value };
        this.literals.push(fact);
        return fact;
      }
      case "array":
      case "object": {
        const isList = node.kind === "array";
        const values = this.#values(isList ? node.items : node.values);
        const members = new Map(values.map((value, index) => [isList ? `${index}` : node.keys[index]!, value]));
        return { ...madeOf(node, values), members, isList };
      }
      case "identifier":
        if (this.#isFences(node)) this.usesAnyFence = true;
        return this.#identifier(node);
      case "@":
      case "#":
        return madeOf(node, this.#item ? [this.#item] : []);
      case "call":
        return this.#call(node.name, node, this.#values(node.args));
      case "attribute":
        return this.#attribute(node, undefined, node.start);
      case "unary": {
        const operand = this.#value(node.operand);
        if (typeof operand.value !== "number" || node.operator === "!") {
          return { ...madeOf(node, [operand]), formula: { kind: "unary", operator: node.operator, operand } };
        }
        return { ...madeOf(node), value: node.operator === "-" ? -operand.value : operand.value };
      }
      case "binary":
        return node.rest.reduce(
          (left, { operator, operand }) => this.#operation(node, operator, left, this.#value(operand)),
          this.#value(node.first),
        );
      case "logical": {
        const operands = this.#values(node.operands);
        return { ...madeOf(node, operands), formula: { kind: "logical", operator: node.operator, operands } };
      }
      case "selection":
        return this.#selection(node);
      case "subtemplate": {
        const base = this.#value(node.base);
        return madeOf(node, [this.#inLoop(base, node.template)]);
      }
      case "filter":
        return node.statements.reduce((base, { path, name, args }) => {
          const part = path.reduce((fact, step) => this.#step(fact, step, node.start), base);
          const result = this.#call(name, node, [part, ...args.map((arg) => this.#inLoop(base, arg))]);
          return madeOf(node, [base, result]);
        }, this.#value(node.base));
    }
  }

  #inLoop(item: Fact, node: Expression): Fact {
    const outer = this.#item;
    this.#item = item;
    const fact = this.#value(node);
    this.#item = outer;
    return fact;
  }

  #isFences(node: Expression): boolean {
    return node.kind === "identifier" && node.name === "fences" && !this.#variables.has(node.name);
  }

  #identifier(node: ExpressionOf<"identifier">): Fact {
    const { name } = node;
    if (isSubscriptionElement(name)) return { ...madeOf(node), input: name, inputs: new Set([name]) };
    const defined = this.#variables.get(name);
    return defined ?? named({ ...madeOf(["variables", name]), value: getKey(this.pdpVariables, name) }, name);
  }

  #operation(node: Expression, operator: BinaryOperator, left: Fact, right: Fact): Fact {
    if (COMPARISONS.has(operator)) this.comparisons.push({ sides: [left, right] });
    const [free, fixed] = operator === "==" && right.inputs.size > 0 ? [right, left] : [left, right];
    if (GUARDS.has(operator) && free.input !== undefined && fixed.inputs.size === 0) {
      this.#guarded.set(node, free.input);
    }
    const compute = ARITHMETIC[operator];
    if (compute && typeof left.value === "number" && typeof right.value === "number") {
      return { ...madeOf(node), value: compute(left.value, right.value) };
    }
    const isJoin = operator === "+" && typeof left.value !== "number";
    if (isJoin) return joinTexts(node, left, right);
    return { ...madeOf(node, [left, right]), formula: { kind: "binary", operator, left, right } };
  }

  #selection({ base, steps, start }: ExpressionOf<"selection">): Fact {
    const [first] = steps;
    const namesFence = this.#isFences(base) && first?.kind === "key";
    if (namesFence) this.fences.add(first.key);
    const fact = namesFence && base.kind === "identifier" ? this.#identifier(base) : this.#value(base);
    return steps.reduce((selected, step) => this.#step(selected, step, start), fact);
  }

  #step(base: Fact, step: Step, start: number): Fact {
    if (step.kind === "attribute") return this.#attribute(step, base, start);
    if (step.kind === "key") return named(memberOf(base, step.key) ?? madeOf(step), step.key);
    if (step.kind === "index" && step.index >= 0) return memberOf(base, `${step.index}`) ?? madeOf(step);
    // What is picked from a table is the table's, whoever picks it.
    if (step.kind === "computed") this.#inLoop(base, step.selector);
    if (step.kind === "condition") this.#inLoop(base, step.condition);
    return madeOf(step, [base]);
  }

  #use(name: Name, entity: Fact | undefined, args: readonly Fact[], subject = "", text = ""): Use {
    return {
      name: this.#imports.get(name.text) ?? name.text,
      span: name,
      entity,
      args,
      subject,
      text,
      checked: this.#checked,
    };
  }

  #call(name: Name, span: Span, args: readonly Fact[]): Fact {
    const call = this.#use(name, undefined, args);
    this.calls.push(call);
    return { ...madeOf(span, args), call };
  }

  #attribute(node: AttributeFinder, entity: Fact | undefined, start: number): Fact {
    const textUpTo = (end: number): string => this.document.source.text.slice(start, end).replace(/\s+/g, "");
    const subject = textUpTo(entity ? node.start : node.end);
    const use = this.#use(node.name, entity, this.#values(node.args), subject, textUpTo(node.end));
    if (node.options) this.#value(node.options);
    this.attributes.push(use);
    return { ...madeOf(node), reads: new Set([use]), formula: { kind: "attribute", use } };
  }
}
