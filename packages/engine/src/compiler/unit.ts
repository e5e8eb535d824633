import { type Diagnostic, diagnose, type Import, type Problem, type Source, type Span } from "@geosapl/language";
import { type AttributeReader, NO_ATTRIBUTES, type Site } from "../broker/site.ts";
import type { AttributeCall, CallWarnings } from "../library/call.ts";
import type { Library } from "../library/library.ts";
import { LIMITS } from "../limits.ts";
import { ErrorValue } from "../values/value.ts";
import { type Compiled, constant, Cost, isConstant, knownInput, type Run, type Traits, traitsOf } from "./compiled.ts";
import type { Environment } from "./environment.ts";
import { Frame } from "./frame.ts";

const MOST_DIAGNOSTICS = 100;

// Not a constant, so that one fault does not cause reports of others.
export const FAULTY: Compiled = { ...constant(new ErrorValue("the document has a fault")), cost: Cost.PURE };

/** The compilation of one document: what it can name, and what was found wrong with it. */
export class Unit {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  /** Those of the libraries that want to hear of them. */
  readonly calls: AttributeCall[] = [];
  readonly sites: { readonly site: Site; readonly library: Library }[] = [];
  /** False if compiling the same text again could decide otherwise. */
  isReusable = true;
  /** Full names by their short ones. */
  readonly imports = new Map<string, string>();
  /** Each `@` or `#` that stood outside a loop. */
  readonly strayRelatives: Span[] = [];
  /** How deep the compiler is in the syntax tree. */
  nesting = 0;
  // One frame for all folding, so that the limits on work hold for the document as a whole.
  readonly frame: Frame;

  constructor(
    readonly source: Source,
    readonly environment: Environment,
    imports: readonly Import[] = [],
  ) {
    const { folded } = environment;
    const reader: AttributeReader = folded
      ? { ...NO_ATTRIBUTES, recall: (call, inputs, frame) => folded.resultOf(source.file, call, inputs, frame) }
      : NO_ATTRIBUTES;
    this.frame = new Frame({}, true, reader, undefined);
    // Folding may simplify or unite the largest fences, which no request has a say in.
    this.frame.functionMsLeft = Infinity;
    for (const { name, alias } of imports) {
      if (this.imports.has(alias.text)) {
        const hint = "give one of them another name with 'as'";
        this.fault(alias, { code: "DUPLICATE_NAME", message: `${alias.text} is imported twice`, hint });
      }
      this.imports.set(alias.text, name.text);
    }
  }

  /** Records an error, and gives a stand-in with which the search for further ones can go on. */
  fault(span: Span, problem: Problem): Compiled {
    if (this.errors.length < MOST_DIAGNOSTICS) this.errors.push(diagnose(this.source, span, problem));
    return FAULTY;
  }

  invalid(span: Span, message: string, hint?: string): Compiled {
    return this.fault(span, { code: "INVALID_EXPRESSION", message, hint });
  }

  get takesWarnings(): boolean {
    return this.warnings.length < MOST_DIAGNOSTICS;
  }

  warn(span: Span, problem: Problem): void {
    if (this.takesWarnings) this.warnings.push(diagnose(this.source, span, problem));
  }

  warnOfCall(span: Span, warningsFor: CallWarnings | undefined, inputs: readonly Compiled[]): void {
    for (const problem of warningsFor?.(inputs.map(knownInput), this.environment.variables) ?? []) {
      this.warn(span, { code: "INVALID_EXPRESSION", ...problem });
    }
  }

  /** Makes an expression of operands and a closure, and folds it if the operands are constants. */
  derive(span: Span, operands: readonly Traits[], run: Run, known?: Partial<Compiled>): Compiled {
    const compiled = { ...traitsOf(operands), run, ...known };
    if (compiled.depth > LIMITS.expressionDepth) return this.tooDeep(span);
    return isConstant(compiled) ? constant(run(this.frame)) : compiled;
  }

  tooDeep(span: Span): Compiled {
    const message = `more than ${LIMITS.expressionDepth} operators, steps and variables stand on each other`;
    return this.fault(span, { code: "LIMIT", message });
  }
}

/** What an expression can see where it stands. */
export interface Scope {
  readonly unit: Unit;
  readonly variables: Variables;
  /** Present inside a loop: whether the value that it visits is stable. */
  readonly loop?: { readonly stable: boolean };
  /** Present where no attribute may be written: the name of that place. */
  readonly barsAttributes?: string;
}

/** The variables of a policy or a set, and those around it. */
export class Variables {
  readonly #own = new Map<string, Compiled>();

  constructor(readonly outer?: Variables) {}

  get isEmpty(): boolean {
    return this.#own.size === 0 && (this.outer?.isEmpty ?? true);
  }

  get(name: string): Compiled | undefined {
    return this.#own.get(name) ?? this.outer?.get(name);
  }

  names(): string[] {
    return [...this.#own.keys(), ...(this.outer?.names() ?? [])];
  }

  set(name: string, value: Compiled): void {
    this.#own.set(name, value);
  }
}

export function loopScope(scope: Scope, base: Traits, place: string): Scope {
  return { ...scope, loop: { stable: base.stable }, barsAttributes: place };
}
