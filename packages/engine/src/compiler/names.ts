import { didYouMean, type Name } from "@geosapl/language";
import type { Library } from "../library/library.ts";
import { describeArity, type Parameter, takesCount } from "../library/parameter.ts";
import { ABSENT_LIBRARIES } from "./absent-libraries.ts";
import type { Unit } from "./unit.ts";

type Kind = "functions" | "attributes";

export interface Resolved<K extends Kind> {
  readonly fullName: string;
  readonly library: Library;
  /** An attribute may have one form with an entity and one without. */
  readonly definitions: NonNullable<Library[K]>[number][];
  /** The library's own, which a test's stand-ins may replace. */
  readonly declared: NonNullable<Library[K]>[number][];
}

/** Finds a function or attribute by its full or imported name, or reports that there is none. */
export function resolveName<K extends Kind>(kind: K, name: Name, unit: Unit): Resolved<K> | undefined {
  const fullName = unit.imports.get(name.text) ?? name.text;
  const [libraryName, member] = splitName(fullName);
  const library = unit.environment.libraries.get(libraryName);
  const definitions = (library?.[kind] ?? [])
    .filter((definition) => definition.name === member)
    .map(
      (definition) =>
        ("withVariables" in definition && definition.withVariables?.(unit.environment.variables)) || definition,
    );
  // TypeScript cannot see that both sides are of the same kind.
  const standIns = unit.environment.standIns?.[kind](fullName, definitions as never);
  if (standIns?.length)
    return { fullName, library: library ?? { name: libraryName }, definitions: standIns, declared: definitions };
  if (library && definitions.length > 0) return { fullName, library, definitions, declared: definitions };

  const message = `no ${kind === "functions" ? "function" : "attribute"} ${fullName}`;
  const problem =
    !library && ABSENT_LIBRARIES.has(libraryName)
      ? {
          message: `${message}: ${libraryName} is a library of the reference implementation that geosapl does not have`,
          hint: "do without it, or give createPdp a library of that name",
        }
      : { message, hint: hintFor(kind, fullName, unit) };
  unit.fault(name, { code: "UNKNOWN_NAME", ...problem });
  return undefined;
}

function splitName(fullName: string): [library: string, member: string] {
  const dot = fullName.lastIndexOf(".");
  return [fullName.slice(0, Math.max(0, dot)), fullName.slice(dot + 1)];
}

function hintFor(kind: Kind, fullName: string, { environment, imports }: Unit): string | undefined {
  const namesOf = (wanted: Kind): string[] =>
    [...environment.libraries.values()].flatMap(
      (library) => library[wanted]?.map(({ name }) => `${library.name}.${name}`) ?? [],
    );
  const [libraryName, member] = splitName(fullName);
  if (libraryName === "") {
    const meant = namesOf(kind).find((name) => name.endsWith(`.${member}`));
    if (meant) return `write ${meant}, or import it`;
    return didYouMean(member, imports.keys()) ?? "write library.name, or import it";
  }
  if (!environment.libraryNames.includes(libraryName)) {
    const nearest = didYouMean(libraryName, environment.libraryNames)?.replace(/\?$/, `.${member}?`);
    return nearest ?? `there is no library ${libraryName}; there are: ${environment.libraryNames.join(", ")}`;
  }
  if (kind === "functions" && namesOf("attributes").includes(fullName)) return `it is an attribute: <${fullName}>`;
  if (kind === "attributes" && namesOf("functions").includes(fullName)) return `it is a function: ${fullName}(...)`;
  return didYouMean(fullName, namesOf(kind));
}

/** Reports a wrong number of arguments. */
export function checkCount(name: Name, parameters: readonly Parameter[], count: number, unit: Unit): boolean {
  if (takesCount(parameters, count)) return true;
  const marks = { optional: "?", rest: "..." };
  const names = parameters.map(({ name: parameter, presence }) => parameter + (presence ? marks[presence] : ""));
  unit.fault(name, {
    code: "ARGUMENT_COUNT",
    message: `${name.text} takes ${describeArity(parameters)}, not ${count}`,
    hint: `${name.text}(${names.join(", ")})`,
  });
  return false;
}
