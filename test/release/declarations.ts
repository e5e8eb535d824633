import ts from "typescript";

const { Alias, Class, Interface, TypeAlias, Value } = ts.SymbolFlags;
const WHOLE = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

/** For each declaration file, a line for each export, and below it one for each of its members. */
export function describeDeclarations(files: string[]): string[] {
  const program = ts.createProgram(files, { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] });
  const checker = program.getTypeChecker();
  // The bundler numbers names that clash in one file.
  const spell = (type, flags = 0) => checker.typeToString(type, undefined, WHOLE | flags).replace(/\$\d+\b/g, "");

  const isOurs = ({ declarations: [declaration] = [] }) =>
    declaration &&
    !declaration.getSourceFile().fileName.includes("/node_modules/") &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) &&
    !ts.isPrivateIdentifier(declaration.name);
  // The checker lists a union of texts in the order in which it met each anywhere, so that is taken as it is written.
  const literalsOf = ({ declarations: [{ type }] }) =>
    type && ts.isUnionTypeNode(type) && type.types.every(ts.isLiteralTypeNode) ? type.getText() : undefined;
  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .map((member) => {
        const mark = member.flags & ts.SymbolFlags.Optional ? "?" : "";
        const name = checker.symbolToString(member);
        const spelt = literalsOf(member) ?? spell(checker.getTypeOfSymbol(member));
        return `  ${name}${mark}: ${spelt.replace(mark ? / \| undefined$/ : "", "")}`;
      })
      .sort();

  const linesOf = (exported) => {
    const { name } = exported;
    const symbol = exported.flags & Alias ? checker.getAliasedSymbol(exported) : exported;
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & Class) return [`class ${name}`, ...membersOf(declared)];
    if (symbol.flags & Interface) return [`interface ${name}`, ...membersOf(declared)];
    if (symbol.flags & TypeAlias) return [`type ${name} = ${spell(declared, ts.TypeFormatFlags.InTypeAlias)}`];
    const type = symbol.flags & Value ? checker.getTypeOfSymbol(symbol) : declared;
    return type.getCallSignatures().length > 0 ? [`${name}: ${spell(type)}`] : [name, ...membersOf(type)];
  };

  return files.map((file) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const sorted = exports.toSorted((first, second) => (first.name < second.name ? -1 : 1));
    return `${sorted.flatMap(linesOf).join("\n")}\n`;
  });
}
