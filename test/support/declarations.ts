// What TypeScript sees of the package's entries.
import path from "node:path";
import ts from "typescript";

const typeFormat = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const byName = (a, b) => (a.name < b.name ? -1 : 1);

/** A section for each entry, given as `[name, source file]`, and one for the types that only signatures lead to. */
export function describeEntries(repository, entries) {
  const { config } = ts.readConfigFile(path.join(repository, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, repository);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    // Otherwise a union is printed in the order in which the checker happened to meet its members.
    { ...options, stableTypeOrdering: true },
  );
  const checker = program.getTypeChecker();
  const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const isOurs = (node) => !node.getSourceFile().fileName.includes("/node_modules/");
  const textOf = (type, flags = 0) => checker.typeToString(type, undefined, typeFormat | flags);
  const described = new Set();
  const mentioned = new Set();

  function noteMentions(node) {
    if (ts.isBlock(node)) return;
    const symbol = ts.isTypeReferenceNode(node) && targetOf(checker.getSymbolAtLocation(node.typeName));
    if (symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter) && symbol.declarations.every(isOurs))
      mentioned.add(symbol);
    ts.forEachChild(node, noteMentions);
  }

  function isPublic(node) {
    const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    const isInternal = ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");
    return isOurs(node) && !isHidden && !isInternal && !(node.name && ts.isPrivateIdentifier(node.name));
  }

  function describeTyped(symbol, name) {
    symbol.declarations.forEach(noteMentions);
    const isOptional = symbol.flags & ts.SymbolFlags.Optional;
    const text = textOf(checker.getTypeOfSymbol(symbol));
    return isOptional ? `${name}?: ${text.replace(/ \| undefined$/, "")}` : `${name}: ${text}`;
  }

  function describeSignature(signature) {
    noteMentions(signature.declaration);
    return checker.signatureToString(signature, undefined, typeFormat);
  }

  function membersOf(symbol) {
    const constructors = checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .filter(({ declaration }) => declaration && isPublic(declaration));
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const members = type.getProperties().filter((member) => member.declarations.every(isPublic));
    return [
      ...constructors.map((each) => `new ${describeSignature(each)}`),
      ...type.getCallSignatures().map(describeSignature),
      ...members.toSorted(byName).map((member) => describeTyped(member, checker.symbolToString(member))),
    ].map((line) => `  ${line}`);
  }

  function describe(exported) {
    const symbol = targetOf(exported);
    const { name } = exported;
    const isRepeated = described.has(symbol);
    described.add(symbol);
    if (!(symbol.flags & ts.SymbolFlags.Type)) return [describeTyped(symbol, name)];
    const [declaration] = symbol.declarations;
    const title =
      name +
      (declaration.typeParameters ? `<${declaration.typeParameters.map((each) => each.getText()).join(", ")}>` : "");
    if (isRepeated) return [`type ${title}, as above`];
    if (symbol.flags & ts.SymbolFlags.TypeAlias) {
      noteMentions(declaration);
      return [`type ${title} = ${textOf(checker.getDeclaredTypeOfSymbol(symbol), ts.TypeFormatFlags.InTypeAlias)}`];
    }
    const isClass = symbol.flags & ts.SymbolFlags.Class && !exported.declarations.some(ts.isTypeOnlyExportDeclaration);
    return [`${isClass ? "class" : "interface"} ${title}`, ...membersOf(symbol)];
  }

  const sections = entries.map(([name, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return [name, module ? checker.getExportsOfModule(module).toSorted(byName).flatMap(describe) : []];
  });
  // The set grows while it is walked.
  const unnamed = [];
  for (const symbol of mentioned)
    if (!described.has(symbol)) unnamed.push({ name: symbol.name, lines: describe(symbol) });
  return [
    ...sections,
    ["Types that are reached, but not exported", unnamed.sort(byName).flatMap(({ lines }) => lines)],
  ];
}
