/** `--recursive`: strings that hold JSON or YAML become calls that encode a `let` beside them. */
import type { Document } from "@cuekit/core/data/data.js";
import { encodeUtf8 } from "@cuekit/core/data/text.js";
import { decode } from "@cuekit/core/encoding/index.js";
import { Problems } from "@cuekit/core/load/index.js";
import { call, identifier, letClause, selector, withLayout } from "@cuekit/core/syntax/build.js";
import type { Declaration, Expression, Field } from "@cuekit/core/syntax/index.js";
import { isCollection } from "./data.js";
import { convertJson } from "./json.js";
import { convertYaml } from "./yaml.js";

/** Hoists the strings of one file, in which every new name must be unique. */
export class Hoister {
  private readonly names = new Set<string>();

  declarations(declarations: readonly Declaration[]): Declaration[] {
    return declarations.flatMap((node): Declaration[] => {
      if (node.kind === "Embedding") return [{ ...node, expression: this.expression(node.expression) }];
      return node.kind === "Field" ? this.field(node) : [node];
    });
  }

  private expression(node: Expression): Expression {
    if (node.kind === "Struct") return { ...node, declarations: this.declarations(node.declarations) };
    if (node.kind !== "List") return node;
    return { ...node, elements: node.elements.map((element) => this.expression(element as Expression)) };
  }

  private field(node: Field): Declaration[] {
    const { label, value } = node;
    const found = value.kind === "Literal" && typeof value.value === "string" ? parseEmbedded(value.value) : undefined;
    if (found === undefined) return [{ ...node, value: this.expression(value) }];

    let stem = (label.kind === "Identifier" ? label.name : label.kind === "Literal" ? label.value : "").replace(
      /[^\p{L}\p{Nd}]/gu,
      "_",
    );
    while (this.names.has(stem)) stem = `x${stem}`;
    this.names.add(stem);
    const name = `_cue_${stem}`;
    const encoded = call(selector(identifier(found.format), identifier("Marshal")), [identifier(name)]);
    return [
      { ...node, value: withLayout(encoded, { beside: value.layout?.beside, above: value.layout?.above }) },
      letClause(name, this.expression(found.expression)),
    ];
  }
}

/** Nearly any line is YAML, so only text of several lines is taken for it. */
function parseEmbedded(text: string): { format: "json" | "yaml"; expression: Expression } | undefined {
  const json = /^\s*[[{]/.test(text) ? soleCollection("json", text) : undefined;
  if (json !== undefined) return { format: "json", expression: convertJson(json, true) };
  const yaml = text.includes("\n") ? soleCollection("yaml", text) : undefined;
  const [converted] = yaml === undefined ? [] : convertYaml(yaml.source);
  if (converted === undefined) return undefined;
  const { expression } = converted;
  if (expression.kind !== "Struct") return { format: "yaml", expression };
  const declarations = expression.declarations.map((node) => withLayout(node, { before: "line" }));
  return { format: "yaml", expression: { ...expression, declarations } };
}

function soleCollection(format: "json" | "yaml", text: string): Document | undefined {
  const [document, second] = new Problems().attempt(() => decode(format, "string", encodeUtf8(text))) ?? [];
  const isUsable = document !== undefined && second === undefined && !document.repeatsKeys;
  return isUsable && isCollection(document.data) ? document : undefined;
}
