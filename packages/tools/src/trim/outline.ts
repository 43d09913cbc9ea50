/** What can be told from the text of a file alone: where each part stands, and which parts have to stay. */
import type * as ast from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";

/** The fields of a block by name, and its lets and aliases with the declarations that make them. */
type Block = ReadonlyMap<string, readonly ast.Node[]>;

export class Outline {
  readonly parents = new Map<ast.Node, ast.Node>();
  /** What stays whatever the value is. */
  readonly fixed: ast.Node[] = [];
  /** Declarations of which one must stay, for a name to go on meaning what it does. */
  readonly namesakes: (readonly ast.Node[])[] = [];
  /** The choices that hold the label of a pattern, as in `*Name | string`. For `cue`, these imply nothing. */
  readonly choicesByLabel = new Set<ast.Node>();
  /** The identifiers that no block declares: the names of imports, and predeclared ones. */
  readonly free = new Map<ast.File, ast.Identifier[]>();
  private freeInFile: ast.Identifier[] = [];

  /** The files of one package. */
  constructor(files: readonly ast.File[]) {
    const shared = blockOf(files.flatMap(({ declarations }) => declarations.filter(({ kind }) => kind === "Field")));
    for (const file of files) {
      this.freeInFile = [];
      this.free.set(file, this.freeInFile);
      this.visit(file, [shared], false);
    }
  }

  /** The innermost list element, or else `let`, around an offset. */
  memberAt(file: ast.File, offset: number): ast.Node | undefined {
    let member: ast.Node | undefined;
    for (let node: ast.Node | undefined = file; node !== undefined; node = childAt(node, offset)) {
      if (node.kind === "Let" || this.parents.get(node)?.kind === "List") member = node;
    }
    return member;
  }

  /** `isOperand` says that something is computed from the node, so that all of it is fixed. */
  private visit(node: ast.Node, outer: readonly Block[], isOperand: boolean): void {
    if (isOperand && (node.kind === "Field" || this.parents.get(node)?.kind === "List")) this.fixed.push(node);
    if (isAlwaysKept(node)) this.fixed.push(node);
    if (node.kind === "Identifier" && this.isReference(node)) this.refer(node, outer);
    const blocks = [...outer, ...blocksOf(node)];
    for (const child of childrenOf(node)) {
      this.parents.set(child, node);
      this.visit(child, blocks, isOperand || !isTransparent(node));
    }
  }

  private isReference(identifier: ast.Identifier): boolean {
    const parent = this.parents.get(identifier) as ast.Node;
    if (parent.kind === "Field") return parent.value === identifier;
    if (parent.kind === "For") return parent.source === identifier;
    if (parent.kind === "Selector") return parent.operand === identifier;
    return parent.kind !== "PostfixAlias" && !("name" in parent && parent.name === identifier);
  }

  private refer(identifier: ast.Identifier, blocks: readonly Block[]): void {
    const targets = blocks.findLast((block) => block.has(identifier.name))?.get(identifier.name);
    if (targets === undefined) {
      this.freeInFile.push(identifier);
      return;
    }
    // What a reference gives here says nothing of what it gives where the struct is used.
    const field = this.fieldAround(identifier);
    const isInLabel = field !== undefined && identifier.start < field.label.end;
    if (!isInLabel || targets.some(({ kind }) => kind === "Let")) this.fixed.push(identifier);
    const isChoice = field?.value.kind === "Binary" && field.value.operator === "|";
    if (isChoice && targets.some((target) => target.kind === "Field" && target.label.kind === "Pattern"))
      this.choicesByLabel.add(field);
    const isSelectedFrom = this.parents.get(identifier)?.kind === "Selector";
    if (isSelectedFrom) this.namesakes.push(targets.filter((target) => declares(target, identifier.name)));
    else for (const target of targets) this.fixed.push(target);
  }

  private fieldAround(inner: ast.Node): ast.Field | undefined {
    let node = this.parents.get(inner);
    while (node !== undefined && node.kind !== "Field") node = this.parents.get(node);
    return node;
  }
}

function childAt(node: ast.Node, offset: number): ast.Node | undefined {
  const children = node.kind === "List" ? node.elements : childrenOf(node);
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle] as ast.Node).end <= offset) low = middle + 1;
    else high = middle;
  }
  const child = children[low];
  return child !== undefined && child.start <= offset ? child : undefined;
}

/** Whether the structs and lists within a node are parts of the value as they stand. */
function isTransparent(node: ast.Node): boolean {
  if (node.kind === "Binary") return operandsOfUnification(node) !== undefined;
  return !["Call", "Unary", "Selector", "Index", "Slice", "Interpolation", "For", "If", "Try", "Embedding"].includes(
    node.kind,
  );
}

/** Undefined unless every operator of the chain is `&`. */
export function operandsOfUnification(chain: ast.Binary): ast.Expression[] | undefined {
  const operands: ast.Expression[] = [];
  let link: ast.Expression = chain;
  for (; link.kind === "Binary" && link.operator === "&"; link = link.left) operands.push(link.right);
  return operands.length > 0 ? [link, ...operands.reverse()] : undefined;
}

/** Constraints, choices and calls say more than the value that they happen to give, and so do tags. */
function isAlwaysKept(node: ast.Node): boolean {
  if (node.kind === "Binary") return node.operator === "|";
  if (node.kind === "Ellipsis") return node.type !== undefined;
  if (node.kind !== "Field") return node.kind === "Call" || node.kind === "Embedding";
  const isInjected = node.attributes.some(({ name }) => name === "tag" || name === "embed");
  return isInjected || node.constraint !== "" || node.label.kind === "Pattern";
}

function declares(node: ast.Node, name: string): boolean {
  return node.kind !== "Field" || node.label.kind !== "Literal" || node.label.value !== name;
}

function blocksOf(node: ast.Node): Block[] {
  const own = (names: readonly (ast.Identifier | undefined)[]): Block[] => [
    new Map(names.flatMap((name) => (name === undefined ? [] : [[name.name, [node]]]))),
  ];
  switch (node.kind) {
    case "File":
    case "Struct":
      return [blockOf(node.declarations)];
    case "Alias":
      return own([node.name]);
    case "Field": {
      const inner = node.label.kind === "Pattern" ? node.label.expression : undefined;
      return inner === undefined ? [] : own([inner.kind === "Alias" ? inner.name : undefined, ...aliasesOf(node)]);
    }
    case "Comprehension":
      return own(
        node.clauses.flatMap((each) =>
          each.kind === "For" ? [each.key, each.value] : each.kind === "If" ? [] : [each.name],
        ),
      );
    default:
      return [];
  }
}

function aliasesOf({ alias, postfixAlias }: ast.Field): ast.Identifier[] {
  return [alias, postfixAlias?.field, postfixAlias?.label].filter((name) => name !== undefined);
}

function blockOf(declarations: readonly ast.Declaration[]): Block {
  const block = new Map<string, ast.Node[]>();
  const bind = (name: string, node: ast.Node): void => void (block.get(name)?.push(node) ?? block.set(name, [node]));
  for (const node of declarations) {
    if (node.kind === "Let") bind(node.name.name, node);
    if (node.kind !== "Field" || node.label.kind === "Pattern") continue;
    if (node.label.kind === "Identifier") bind(node.label.name, node);
    for (const { name } of aliasesOf(node)) bind(name, node);
  }
  // A quoted label declares no name, but is a part of the field that one refers to.
  for (const node of declarations) {
    if (node.kind === "Field" && node.label.kind === "Literal") block.get(node.label.value)?.push(node);
  }
  return block;
}
