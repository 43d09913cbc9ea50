import type { Attribute, Expression, Field } from "../ast.js";
import { quoteString } from "../quote.js";
import { needsComma, printExpression, printIdentifier } from "./print-expression.js";
import type { Printer } from "./printer.js";
import { Gap } from "./writer.js";

export function printField(printer: Printer, field: Field): void {
  const inner = chainedField(printer, field);
  printLabel(printer, field);
  if (inner === undefined) {
    printValue(printer, field);
    return;
  }
  const isBroken = !printer.options.simplify && printer.startsLine(inner);
  printer.space = Gap.Space;
  printer.isFixed = !isBroken;
  if (isBroken) printer.openScope();
  printField(printer, inner);
  if (printer.startOf(inner) < 0) printer.leave(inner);
  if (isBroken) printer.closeScope();
}

/** The field that follows a label without braces. One with attributes or a comment of its own needs them. */
function chainedField(printer: Printer, field: Field): Field | undefined {
  const { label, value, attributes } = field;
  if (value.kind !== "Struct" || value.declarations.length !== 1) return undefined;
  const [inner] = value.declarations;
  if (inner?.kind !== "Field" || attributes.length > 0 || inner.attributes.length > 0) return undefined;
  if (!value.hasBraces) {
    const isBuiltDefinition = printer.startOf(field) < 0 && label.kind === "Identifier" && /^[_#]/.test(label.name);
    const isForced = value.layout?.before === "space";
    return (isBuiltDefinition && !isForced) || printer.isDocumented(inner) ? undefined : inner;
  }
  return printer.options.simplify && !printer.hasComments(field) && !isCommented(printer, field, inner)
    ? inner
    : undefined;
}

/** Whether there is a comment inside the braces of a field, but outside the one field within them. */
function isCommented(printer: Printer, outer: Field, inner: Field): boolean {
  if (printer.startOf(outer) < 0) return printer.hasComments(inner) || printer.hasComments(outer.label);
  const comments = printer.pendingComments(outer.end);
  return comments.some(({ start }) => start > outer.start && (start < inner.start || start >= inner.end));
}

function printLabel(printer: Printer, field: Field): void {
  const { alias, label, postfixAlias, constraint } = field;
  if (alias !== undefined) {
    printIdentifier(printer, alias);
    printer.token("=", printer.after(alias));
  }
  if (label.kind === "Pattern") {
    printer.token("[", printer.startOf(label));
    printer.isTight = true;
    printer.openScope();
    printExpression(printer, label.expression);
    if (needsComma(label.expression)) printer.comma = "always";
    printer.closeScope();
    printer.isTight = true;
    printer.closer("]", printer.lastOf(label));
  } else if (label.kind === "Literal" && printer.unquoted.has(field)) {
    // With its quotes a label loses its place in the source, unless a comment holds it there.
    const start = printer.startOf(label);
    printer.token(label.value, printer.pendingComments(start).length > 0 ? start : -1);
  } else if (label.kind === "Literal" && /^(#|""")\P{Cs}*$/u.test(printer.textOf(label) ?? "")) {
    printer.token(quoteString(label.value), printer.startOf(label));
  } else {
    printExpression(printer, label);
  }
  if (postfixAlias !== undefined) {
    const names = [postfixAlias.label?.name, postfixAlias.field.name].filter((name) => name !== undefined);
    printer.token(`~(${names.join(",")})`, printer.startOf(postfixAlias));
  }
  printer.token(`${constraint}:`);
  if (printer.startOf(label) < 0) printer.leave(label);
}

function printValue(printer: Printer, { value, attributes }: Field): void {
  const isBulky = breaksAlignment(printer, value);
  const space = isBulky || printer.braceLine === printer.lineCount ? Gap.Space : Gap.Cell;
  const hasOwnScope = value.kind === "Struct" || value.kind === "List";
  printer.space = space;
  if (!hasOwnScope) printer.openScope();
  printer.enter(value);
  printExpression(printer, value);
  if (!hasOwnScope) printer.closeScope();
  for (const [index, attribute] of attributes.entries()) {
    printer.space = index === 0 ? space : Gap.Space;
    printAttribute(printer, attribute);
  }
  if (isBulky) printer.breakLine(Gap.Section);
  if (printer.startOf(value) < 0) printer.leave(value);
}

/** Whether a value holds a struct, a list or a multiline string, which a field is not aligned for. */
function breaksAlignment(printer: Printer, value: Expression): boolean {
  let node = value;
  for (; node.kind === "Binary"; node = node.left) if (breaksAlignment(printer, node.right)) return true;
  switch (node.kind) {
    case "Struct":
    case "List":
      return true;
    case "Literal":
      return printer.textOf(node)?.includes("\n") ?? false;
    case "Unary":
    case "Index":
    case "Selector":
      return breaksAlignment(printer, node.operand);
    case "Parenthesized":
      return breaksAlignment(printer, node.expression);
    case "Call":
      return node.args.some((argument) => breaksAlignment(printer, argument));
    default:
      return false;
  }
}

export function printAttribute(printer: Printer, node: Attribute): void {
  printer.token(`@${node.name}(${node.body.replaceAll("\r", "")})`, printer.startOf(node));
}
