import type { Algorithm } from "./algorithm.ts";
import type { Source, Span } from "./source.ts";

export const SUBSCRIPTION_ELEMENTS = ["subject", "action", "resource", "environment"] as const;
export type SubscriptionElement = (typeof SUBSCRIPTION_ELEMENTS)[number];

export function isSubscriptionElement(name: string): name is SubscriptionElement {
  return (SUBSCRIPTION_ELEMENTS as readonly string[]).includes(name);
}

export type Effect = "PERMIT" | "DENY" | "SUSPEND";

/** A name as written; that of a function or attribute has its dots. */
export interface Name extends Span {
  readonly text: string;
}

interface Parsed {
  readonly source: Source;
  /** The first segment of each function, attribute and import: the libraries to load before compiling. */
  readonly libraries: ReadonlySet<string>;
}

export interface ParsedExpression extends Parsed {
  readonly expression: Expression;
}

export interface Document extends Parsed {
  readonly imports: readonly Import[];
  readonly schemas: readonly SchemaStatement[];
  readonly element: Policy | PolicySet;
}

export interface Import {
  readonly name: Name;
  /** The name after `as`, or else the last segment. */
  readonly alias: Name;
}

export interface SchemaStatement extends Span {
  readonly element: SubscriptionElement;
  readonly enforced: boolean;
  readonly schema: Expression;
}

export interface PolicySet {
  readonly kind: "set";
  readonly name: Name;
  readonly algorithm: Algorithm;
  readonly target: Expression | undefined;
  readonly variables: readonly VariableDefinition[];
  readonly policies: readonly Policy[];
}

export interface Policy {
  readonly kind: "policy";
  readonly name: Name;
  readonly effect: Effect;
  readonly body: readonly (VariableDefinition | Expression)[];
  readonly obligations: readonly Expression[];
  readonly advice: readonly Expression[];
  readonly transformation: Expression | undefined;
}

export interface VariableDefinition {
  readonly kind: "var";
  readonly name: Name;
  readonly value: Expression;
}

export type LogicalOperator = "||" | "&&" | "|" | "&";
export type UnaryOperator = "!" | "-" | "+";
export type BinaryOperator =
  | ("^" | "+" | "-" | "*" | "/" | "%")
  | ("==" | "!=" | "=~" | "<" | "<=" | ">" | ">=")
  | ("in" | "any in" | "all in" | "has" | "has any" | "has all");

export interface Operation {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
}

export type Literal = null | undefined | boolean | number | bigint | string;

export type Expression = Span &
  (
    | { readonly kind: "literal"; readonly value: Literal }
    | { readonly kind: "array"; readonly items: readonly Expression[] }
    | { readonly kind: "object"; readonly keys: readonly string[]; readonly values: readonly Expression[] }
    | { readonly kind: "identifier"; readonly name: string }
    | { readonly kind: "@" | "#" }
    | { readonly kind: "call"; readonly name: Name; readonly args: readonly Expression[] }
    | AttributeFinder
    | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
    // Chains are lists, not trees, so that their length costs no stack.
    | { readonly kind: "binary"; readonly first: Expression; readonly rest: readonly Operation[] }
    | { readonly kind: "logical"; readonly operator: LogicalOperator; readonly operands: readonly Expression[] }
    | { readonly kind: "selection"; readonly base: Expression; readonly steps: readonly Step[] }
    | { readonly kind: "subtemplate"; readonly base: Expression; readonly template: Expression }
    | { readonly kind: "filter"; readonly base: Expression; readonly statements: readonly FilterStatement[] }
  );

export type ExpressionOf<K extends Expression["kind"]> = Extract<Expression, { kind: K }>;

/** As an expression it is an environment attribute; as a step, an attribute of what stands before it. */
export interface AttributeFinder extends Span {
  readonly kind: "attribute";
  readonly name: Name;
  readonly args: readonly Expression[];
  readonly options: Expression | undefined;
  readonly head: boolean;
}

export interface Slice {
  readonly from: number | undefined;
  readonly to: number | undefined;
  readonly step: number;
}

/** A step that selects from the value before it. */
export type PathStep = Span &
  (
    | { readonly kind: "key"; readonly key: string }
    | { readonly kind: "index"; readonly index: number }
    | { readonly kind: "wildcard" }
    | ({ readonly kind: "slice" } & Slice)
    | { readonly kind: "keyUnion"; readonly keys: readonly string[] }
    | { readonly kind: "indexUnion"; readonly indices: readonly number[] }
    | { readonly kind: "computed"; readonly selector: Expression }
    | { readonly kind: "condition"; readonly condition: Expression }
    // Without a member, it descends to everything.
    | { readonly kind: "descent"; readonly member: string | number | undefined }
  );

export type Step = PathStep | AttributeFinder;

/** A simple filter is one statement with an empty path. */
export interface FilterStatement {
  readonly each: boolean;
  readonly path: readonly PathStep[];
  readonly name: Name;
  readonly args: readonly Expression[];
}
