import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { type Attribute, type Field, type File, isIdentifier, type Node, parseAttribute } from "../syntax/index.js";
import { childrenOf } from "../syntax/walk.js";
import { mapAll } from "./problems.js";

const types = ["string", "int", "number", "bool"] as const;

/** A `@tag` attribute. */
export interface TagDeclaration {
  readonly name: string;
  readonly type: (typeof types)[number];
  readonly shorthands: readonly string[];
  /** The system variable that `-T` sets it to. */
  readonly variable: string | undefined;
  readonly field: Field;
  /** The labels that lead to the field within its file, unquoted. */
  readonly path: readonly string[];
  readonly at: Location;
}

interface Site {
  readonly field: Field;
  readonly attribute: Attribute;
  readonly path: readonly string[];
  /** What the field lies within, if that cannot hold a tag. */
  readonly obstacle: string | undefined;
}

export function tagsOf(file: File): TagDeclaration[] {
  const starts = file.attributedFields.filter(hasTag).map(({ start }) => start);
  if (starts.length === 0) return [];
  const sites: Site[] = [];
  const visit = (node: Node, outerPath: readonly string[], outerObstacle: string | undefined): void => {
    if (!starts.some((start) => node.start <= start && start < node.end)) return;
    const obstacle = outerObstacle ?? obstacleOf(node);
    const path = node.kind === "Field" ? [...outerPath, labelOf(node)] : outerPath;
    if (node.kind === "Field") {
      for (const attribute of node.attributes.filter(isTag)) sites.push({ field: node, attribute, path, obstacle });
    }
    for (const child of childrenOf(node)) visit(child, path, obstacle);
  };
  for (const declaration of file.declarations) visit(declaration, [], undefined);
  return mapAll(sites, (site) => declare(site, { source: file.source, offset: site.attribute.start }));
}

function isTag({ name }: Attribute): boolean {
  return name === "tag";
}

function hasTag(field: Field): boolean {
  return field.attributes.some(isTag);
}

function labelOf({ label }: Field): string {
  if (label.kind === "Identifier") return label.name;
  return label.kind === "Literal" ? label.value : "";
}

function obstacleOf(node: Node): string | undefined {
  if (node.kind === "List") return "lists";
  if (node.kind === "Comprehension") return "comprehension";
  if (node.kind !== "Field") return undefined;
  const isPlain = node.constraint === "" && (node.label.kind === "Identifier" || node.label.kind === "Literal");
  return isPlain ? undefined : "field constraint";
}

function declare({ field, attribute, path, obstacle }: Site, at: Location): TagDeclaration {
  if (obstacle !== undefined) throw cueError("load", `@tag not allowed within ${obstacle}`, at);
  const [first, ...options] = parseAttribute(attribute);
  const option = (key: string): string | undefined => options.find((each) => each.key === key)?.value;
  const name = first?.key === undefined ? (first?.value ?? "") : `${first.key}=${first.value}`;
  if (!isIdentifier(name)) throw cueError("load", `invalid identifier "${name}"`, at);
  const type = types.find((each) => each === (option("type") ?? "string"));
  if (type === undefined) {
    throw cueError("load", `invalid type "${option("type")}"`, at, `the types of tags are ${types.join(", ")}`);
  }
  return { name, type, shorthands: option("short")?.split("|") ?? [], variable: option("var"), field, path, at };
}
