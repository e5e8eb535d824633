import type { Cancel } from "../clock.ts";
import type { JsonObject } from "../values/value.ts";
import type { AttributeContext, AttributeDefinition, Host } from "./attribute.ts";
import type { AttributeCall } from "./call.ts";
import type { FunctionDefinition } from "./function.ts";

/** A fault in a library's settings. */
export interface SettingProblem {
  /** Keys and indices from the top of pdp.json, such as `["variables", "mqttPipConfig", "brokerPort"]`. */
  readonly path: readonly (string | number)[];
  readonly message: string;
  readonly hint?: string | undefined;
  /** A warning is logged; an error, the default, refuses the load. */
  readonly severity?: "error" | "warning";
  /** @internal It warns of credentials that cross a network without TLS, for which lint has a rule. */
  readonly isCleartext?: boolean;
}

/** Functions and attributes under one name. One with attributes is an information point. */
export interface Library {
  readonly name: string;
  readonly description?: string;
  readonly functions?: readonly FunctionDefinition[];
  readonly attributes?: readonly AttributeDefinition[];
  /** The PDP variables that its attributes read. If given, a reload that changes only others keeps their sources. */
  readonly variables?: readonly string[];
  /** Checks its settings when a policy that names the library is loaded. */
  readonly checkSettings?: (variables: JsonObject, secrets: JsonObject) => readonly SettingProblem[];
  /**
   * Starts work that no decision has asked for yet, when policies that name the library come into force. A reload that
   * changes its settings calls it again, and only then cancels the earlier run.
   */
  readonly start?: (context: AttributeContext) => Cancel;
  /**
   * Hears of every place where its attributes are called, each time that policies come into force, before `start`.
   * @internal
   */
  readonly onLoad?: (host: Host, variables: JsonObject, calls: readonly AttributeCall[]) => void;
  /**
   * Its functions return only plain JSON that nobody will change, so results are neither checked nor copied.
   * @internal
   */
  readonly returnsOwnedJson?: boolean;
  /**
   * Each of its functions that is not `volatile` is pure. A result is kept only if it took long to compute.
   * @internal
   */
  readonly hasPureFunctions?: boolean;
}

/** A library that is imported only when a policy names it. */
export interface LazyLibrary {
  readonly name: string;
  readonly load: () => Promise<Library>;
}

/** The PDP variables that a library may read. */
export function variablesFor(library: Library, variables: JsonObject): JsonObject {
  const names = library.variables;
  return names ? Object.fromEntries(Object.entries(variables).filter(([name]) => names.includes(name))) : variables;
}

const NAME = /^[a-zA-Z_$][\w$]*$/;

/** Declares a library, and throws a TypeError if no policy could call it as written. */
export function defineLibrary(library: Library): Library {
  const { functions = [], attributes = [] } = library;
  const forms = [
    ...functions.map(({ name }) => `function ${library.name}.${name}`),
    ...attributes.map(({ name, entity }) => `attribute ${entity ? "entity." : ""}<${library.name}.${name}>`),
  ];
  const repeated = forms.find((form, index) => forms.indexOf(form) !== index);
  if (repeated) throw new TypeError(`the ${repeated} is defined twice`);

  for (const { name } of [library, ...functions, ...attributes]) {
    if (!NAME.test(name)) throw new TypeError(`"${name}" is not a SAPL name: use letters, digits, _ and $`);
  }
  for (const { name, parameters = [] } of [...functions, ...attributes]) {
    const order = parameters.map(({ presence }) => presence?.[0] ?? "-").join("");
    if (!/^-*o*r?$/.test(order)) {
      throw new TypeError(`${library.name}.${name}: required parameters come first, then optional ones, then one rest`);
    }
  }
  return library;
}
