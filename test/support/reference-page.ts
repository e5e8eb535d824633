import {
  type AttributeDefinition,
  type FunctionDefinition,
  type Library,
  type Parameter,
  toText,
} from "@geosapl/engine";
import { stringifyJson } from "@geosapl/engine";

const LONGEST_LINE = 120;

const cell = (text: string) => text.replaceAll("|", "\\|");
const marked = ({ name, presence }: Parameter) => name + ({ optional: "?", rest: "..." }[presence!] ?? "");

function parameterTable(parameters: readonly Parameter[]): string {
  if (parameters.length === 0) return "";
  const rows = parameters.map((each) => `| \`${marked(each)}\` | ${cell(each.type)} | ${cell(each.description)} |`);
  return ["| Parameter | Type | Meaning |", "| - | - | - |", ...rows].join("\n");
}

function functionSection(library: string, { name, description, parameters, examples = [] }: FunctionDefinition) {
  const lines = examples.map(({ expression, result, tolerance }) => {
    const comment = `// ${tolerance ? "about " : ""}${result === undefined ? toText(result) : stringifyJson(result)}`;
    return expression + (expression.length + comment.length < LONGEST_LINE ? " " : "\n") + comment;
  });
  const heading = `### ${library}.${name}(${parameters.map(marked).join(", ")})`;
  return [heading, description, parameterTable(parameters), ["```sapl", ...lines, "```"].join("\n")];
}

function attributeSection(library: string, { name, description, entity, parameters = [] }: AttributeDefinition) {
  const list = parameters.length > 0 ? `(${parameters.map(marked).join(", ")})` : "";
  const heading = `### \`${entity ? `${entity.name}.` : ""}<${library}.${name}${list}>\``;
  return [heading, description, parameterTable(entity ? [entity, ...parameters] : parameters)];
}

const byName = <T extends { name: string }>(items: readonly T[]) =>
  items.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
const NOTICE = "<!-- Generated from the libraries' declarations by `npm run docs`. -->";

export function libraryPage({ name, description, functions = [], attributes = [] }: Library): string {
  const parts = [NOTICE, `# ${name}`, description];
  if (attributes.length > 0)
    parts.push("## Attributes", ...byName(attributes).flatMap((each) => attributeSection(name, each)));
  if (functions.length > 0)
    parts.push("## Functions", ...byName(functions).flatMap((each) => functionSection(name, each)));
  return parts.filter(Boolean).join("\n\n");
}

export function indexPage(libraries: readonly Library[]): string {
  const rows = byName(libraries).map(({ name, functions = [], attributes = [] }) => {
    const names = [
      ...byName(attributes).map((each) => `\`<${each.name}>\``),
      ...byName(functions).map((each) => `\`${each.name}\``),
    ];
    return `- **[${name}](${name}.md)**: ${[...new Set(names)].join(", ")}`;
  });
  return [NOTICE, "# Library reference", "Every example on these pages runs as a test.", rows.join("\n")].join("\n\n");
}
