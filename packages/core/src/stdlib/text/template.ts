import { Kind } from "../../data/kind.js";
import { memoized } from "../../data/memo.js";
import { fn, type LibraryPackage, param } from "../../eval/library.js";
import { stringFunction } from "../support/parameters.js";
import { escapeHtml, escapeJavaScript } from "./template/escape.js";
import { execute } from "./template/execute.js";
import { parseTemplate } from "./template/parse.js";

const templateOf = memoized(500, parseTemplate);

export default function template(): LibraryPackage {
  return {
    members: {
      Execute: fn([param.string, param.data], Kind.String, (text, data) => execute(templateOf(text), data)),
      HTMLEscape: stringFunction(escapeHtml),
      JSEscape: stringFunction(escapeJavaScript),
    },
  };
}
