/** The text of what a definition reaches, with no comments, and with values in place of `@tag` and `@embed`. */
import { type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import { formatNumber, isNum } from "@cuekit/core/number/index.js";
import { formatExpression } from "@cuekit/core/syntax/format/index.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import { parseFile, quoteBytes, quoteString } from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";
import type { Instance } from "@cuekit/core/value/index.js";
import type { Reach } from "./reach.js";
import { aliasesOf } from "./references.js";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function dataText(data: Data): string {
  if (data instanceof DataList) return `[${data.items.map(dataText).join(",")}]`;
  if (data instanceof DataStruct) {
    return `{${data.keys.map((key, index) => `${quoteString(key)}:${dataText(data.values[index] as Data)}`).join(",")}}`;
  }
  if (data instanceof Uint8Array) return quoteBytes(data);
  if (typeof data === "string") return quoteString(data);
  return isNum(data) ? formatNumber(data) : String(data);
}

/** The loader's trees have no comments. They outlive an evaluation, and so does this. */
const comments = new WeakMap<ast.File, readonly ast.Span[]>();

function commentsOf(file: ast.File): readonly ast.Span[] {
  const { source, languageVersion } = file;
  const found = comments.get(file) ?? parseFile(source, { comments: true, languageVersion }).comments;
  comments.set(file, found);
  return found;
}

/** Cuts pieces out of one file. */
export class FileText {
  private readonly file: ast.File;
  private readonly instance: Instance;
  private readonly edits: Edit[];
  private readonly wholes = new Map<string, string>();

  constructor(file: ast.File, instance: Instance) {
    this.file = file;
    this.instance = instance;
    this.edits = commentsOf(file).map(({ start, end }) => ({ start, end, text: "" }));
    for (const declaration of file.declarations) this.inject(declaration);
  }

  /** The header and the declarations that are reached, or nothing if none is. */
  pieces(reach: Reach): string[] {
    const { attributes, imports, packageName, declarations } = this.file;
    const body = this.piecesOf(declarations, reach);
    if (body.length === 0) return [];
    const header = [
      ...attributes.filter(({ name }) => name === "experiment").map((each) => this.cut(each)),
      ...(packageName === undefined ? [] : [`package ${packageName.name}`]),
      ...imports.filter((spec) => reach.imports.has(spec)).map((spec) => `import ${this.cut(spec)}`),
    ];
    return [header.join("\n"), ...body];
  }

  private piecesOf(declarations: readonly ast.Declaration[], reach: Reach): string[] {
    return declarations.flatMap((declaration) => {
      if (!reach.whole.has(declaration) && !reach.partial.has(declaration)) return [];
      const edits = declaration.kind === "Field" ? withoutUnusedAliases(declaration, reach) : [];
      if (reach.whole.has(declaration)) {
        const key = JSON.stringify([declaration.start, edits]);
        const text = this.wholes.get(key) ?? this.cut(declaration, edits);
        this.wholes.set(key, text);
        return [text];
      }
      const { start, value } = declaration as ast.Field & { value: ast.Struct };
      return [`${this.cut({ start, end: value.start }, edits)}{`, ...this.piecesOf(value.declarations, reach), "}"];
    });
  }

  private cut({ start, end }: ast.Span, more: readonly Edit[] = []): string {
    const { text } = this.file.source;
    const edits = [...this.edits.filter((edit) => start <= edit.start && edit.end <= end), ...more];
    let result = "";
    let at = start;
    for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += text.slice(at, edit.start) + edit.text;
      at = edit.end;
    }
    return result + text.slice(at, end);
  }

  private inject(node: ast.Node): void {
    const values = node.kind === "Field" || node.kind === "Attribute" ? this.instance.injections.get(node) : undefined;
    const text = values
      ?.map((each) => ("kind" in each ? `(${formatExpression(each)})` : dataText(each.data)))
      .join("&");
    if (node.kind === "Attribute") {
      // A declaration may have a comma after it, so something has to stay.
      this.edits.push({ start: node.start, end: node.end, text: text ?? "@a()" });
    } else if (node.kind === "Field") {
      const { start, end } = node.value.kind === "Alias" ? node.value.expression : node.value;
      if (text !== undefined) this.edits.push({ start, end: start, text: "(" }, { start: end, end, text: `)&${text}` });
      for (const { start, end } of node.attributes) this.edits.push({ start, end, text: "" });
    }
    const children = node.kind === "Field" ? [node.label, node.value] : childrenOf(node);
    for (const child of children) this.inject(child);
  }
}

/** An alias that nothing refers to is an error, and what did refer to it may have been left out. */
function withoutUnusedAliases(field: ast.Field, reach: Reach): Edit[] {
  const unused = aliasesOf(field).filter((alias) => !reach.aliases.has(alias));
  const { postfixAlias, label } = field;
  if (postfixAlias !== undefined) {
    if (unused.length === aliasesOf(field).length) return [{ ...postfixAlias, text: "" }];
    return unused.map(({ start, end }) => ({ start, end, text: "_" }));
  }
  const inner = "expression" in label && label.expression.kind === "Alias" ? label.expression.expression : label;
  return unused.map((alias) => ({ start: alias.start, end: (alias === field.alias ? label : inner).start, text: "" }));
}
