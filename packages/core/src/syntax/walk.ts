import type { Node } from "./ast.js";

/**
 * The nodes directly inside a node, in the order of the source. A chain of binary operators can be deeper than the
 * stack, so its operands all count as children of its root.
 */
export function childrenOf(node: Node): readonly Node[] {
  return slotsOf(node).filter((child) => child !== undefined);
}

function slotsOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "File":
      return [...node.preamble, ...node.declarations];
    case "Package":
      return [node.name];
    case "Import":
      return node.specs;
    case "ImportSpec":
      return [node.name, node.path];
    case "Field":
      return [node.alias, node.label, node.postfixAlias, node.value, ...node.attributes];
    case "PostfixAlias":
      return [node.label, node.field];
    case "Pattern":
    case "Embedding":
    case "Parenthesized":
      return [node.expression];
    case "Ellipsis":
      return [node.type];
    case "Comprehension":
      return [...node.clauses, node.body, node.fallback];
    case "For":
      return [node.key, node.value, node.source];
    case "If":
      return [node.condition];
    case "Let":
    case "Try":
    case "Alias":
      return [node.name, node.expression];
    case "Fallback":
      return [node.body];
    case "Interpolation":
      return node.expressions;
    case "Struct":
      return node.declarations;
    case "List":
      return node.elements;
    case "Selector":
      return [node.operand, node.label];
    case "Index":
      return [node.operand, node.index];
    case "Slice":
      return [node.operand, node.low, node.high];
    case "Call":
      return [node.callee, ...node.args];
    case "Unary":
    case "Postfix":
      return [node.operand];
    case "Binary": {
      const operands: Node[] = [];
      let link: Node = node;
      for (; link.kind === "Binary"; link = link.left) operands.push(link.right);
      return [link, ...operands.reverse()];
    }
    default:
      return [];
  }
}
