/** Links loaded packages and library packages into nodes. */
import type { Injections } from "../compile/compiler.js";
import { dataExpr, nowhere } from "../compile/data.js";
import { compilePackage } from "../compile/files.js";
import { identifierLabel } from "../compile/label.js";
import { type Expr, fieldsExpr, linkedExpr, Op, Shape } from "../compile/program.js";
import { CueError, cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import { Builtin, type Library, type LibraryPackage } from "../eval/builtin.js";
import { plainContext } from "../eval/context.js";
import { emptyEnv } from "../eval/env.js";
import { Conjunct, Node } from "../eval/node.js";
import { type File, type ImportSpec, parseFile } from "../syntax/index.js";

/** One loaded package. */
export interface Instance {
  /** Its import path, or `_`. Hidden fields are private to an id. */
  readonly id: string;
  readonly name: string;
  readonly files: readonly File[];
  /** By import path as written. Library packages are left out. */
  readonly imports: ReadonlyMap<string, Instance>;
  /** The values of `@tag` and `@embed`, to unify with their fields. */
  readonly injections: Injections;
  /** Top-level names that its files may use though none declares them. */
  readonly extraNames?: readonly string[];
}

export function linkInstance(instance: Instance, library: Library, linked: Map<Instance, Node> = new Map()): Node {
  let root = linked.get(instance);
  if (root !== undefined) return root;
  const importName = (spec: ImportSpec): string => importNameIn(instance, spec);
  const files = compilePackage({ ...instance, importName }).map(({ syntax, body }) => {
    const imports = syntax.imports.map((spec) => {
      const imported = instance.imports.get(spec.path.value);
      return imported === undefined ? importLibrary(spec, syntax, library) : linkInstance(imported, library, linked);
    });
    return { body, imports };
  });
  const { source, offset } = files[0]?.body ?? nowhere;
  const expr: Expr =
    files.length > 0 ? { op: Op.Package, shape: Shape.Composite, source, offset, files } : fieldsExpr([], nowhere);
  root = new Node(undefined, undefined, [new Conjunct(expr, emptyEnv, plainContext)]);
  linked.set(instance, root);
  return root;
}

/** The name under which an import is known, unless it is given another. */
export function importNameIn({ imports }: Instance, { path }: ImportSpec): string {
  return imports.get(path.value)?.name || lastName(path.value);
}

function lastName(path: string): string {
  return /([^/:@]*)(@[^/:]*)?$/.exec(path)?.[1] ?? path;
}

function importLibrary(spec: ImportSpec, { source }: File, library: Library): Node {
  const at = { source, offset: spec.path.start };
  try {
    const node = libraryNode(spec.path.value.replace(/:.*/, ""), library);
    if (node !== undefined) return node;
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    throw new CueError(
      error.diagnostics.map((each) => ({ ...each, positions: [source.position(at.offset), ...each.positions] })),
    );
  }
  throw cueError("load", `builtin package "${spec.path.value}" undefined`, at);
}

const libraryNodes = new WeakMap<LibraryPackage, Node>();

export function libraryNode(path: string, library: Library): Node | undefined {
  const found = library(path);
  if (found === undefined) return undefined;
  let node = libraryNodes.get(found);
  if (node === undefined) {
    node = linkLibrary(path, found, library);
    libraryNodes.set(found, node);
  }
  return node;
}

function linkLibrary(path: string, { members, source }: LibraryPackage, library: Library): Node {
  const files = source === undefined ? [] : [parseFile(new Source(`<${path}>`, source))];
  const names = { extraNames: Object.keys(members) };
  const root = linkInstance(
    { id: path, name: lastName(path), files, imports: new Map(), injections: new Map(), ...names },
    library,
  );
  const fields = Object.entries(members).map(([name, member]) => {
    if (member instanceof Builtin) {
      member.name ||= `${lastName(path)}.${name}`;
      member.packagePath ??= path;
    }
    const expr = member instanceof Builtin ? linkedExpr(member, nowhere) : dataExpr(member, nowhere.source, 0, false);
    return [identifierLabel(name, path), expr] as const;
  });
  root.declared.push(new Conjunct(fieldsExpr(fields, nowhere), emptyEnv, plainContext));
  return root;
}
