import { Kind } from "../../../data/kind.js";
import { memoized } from "../../../data/memo.js";
import { fn, type LibraryPackage, param } from "../../../eval/library.js";
import { stringFunction } from "../../support/parameters.js";
import { escapeHtml, escapeJavaScript } from "./escape.js";
import { execute } from "./execute.js";
import { parseTemplate } from "./parse.js";

const templateOf = memoized(500, parseTemplate);

export const template: LibraryPackage = {
  members: {
    Execute: fn([param.string, param.data], Kind.String, (text, data) => execute(templateOf(text), data)),
    HTMLEscape: stringFunction(escapeHtml),
    JSEscape: stringFunction(escapeJavaScript),
  },
};
