import { diagnostic } from "../diagnostic/error.js";
import type { File, Node } from "../syntax/index.js";
import { childrenOf } from "../syntax/walk.js";
import { Problems } from "./problems.js";

type Form = "data" | "dag" | "graph";

/** Refuses a CUE file that is more than data. The forms `dag` and `graph` allow references too. */
export function checkForm(file: File, form: Form, prefix = ""): void {
  const problems = new Problems();
  const visit = (node: Node): void => {
    const excess = excessOf(node, form);
    if (excess !== undefined) {
      const at = { source: file.source, offset: node.start };
      problems.add(diagnostic("load", `${prefix}${excess} not allowed in ${form} mode`, at));
    } else if (node.kind === "Field") {
      visit(node.value);
    } else {
      childrenOf(node).forEach(visit);
    }
  };
  [...file.imports, ...file.declarations].forEach(visit);
  problems.throwIfAny();
}

function excessOf(node: Node, form: Form): string | undefined {
  switch (node.kind) {
    case "Struct":
    case "List":
    case "Literal":
    case "Embedding":
    case "Attribute":
      return undefined;
    case "Field":
      if (node.label.kind === "Identifier" && node.label.name.includes("#")) return "definitions";
      if (node.constraint !== "") return "optional fields";
      return node.label.kind === "Identifier" || node.label.kind === "Literal" ? undefined : "expressions";
    case "Unary":
      return "+-".includes(node.operator) && node.operand.kind === "Literal" ? undefined : "expressions";
    case "Identifier":
    case "Selector":
    case "Index":
    case "Let":
    case "Alias":
      return form === "data" ? "references" : undefined;
    case "ImportSpec":
      return "imports";
    default:
      return "expressions";
  }
}
