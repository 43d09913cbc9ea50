import { CueError, type Diagnostic } from "../diagnostic/error.js";
import type { Source } from "../diagnostic/source.js";
import type * as ast from "../syntax/index.js";
import { Compiler, type Injections, type Surroundings } from "./compiler.js";
import { compileExpression } from "./expressions.js";
import type { Expr, StructExpr } from "./program.js";
import { fieldNames } from "./scope.js";
import { compileStruct } from "./structs.js";

/** A file's struct. The scope around it has a slot for each import, in order. */
export interface CompiledFile {
  readonly syntax: ast.File;
  readonly body: StructExpr;
}

interface Remembered extends CompiledFile {
  readonly packageId: string;
  readonly freeNames: ReadonlyMap<string, boolean>;
}

export interface PackageSyntax {
  readonly id: string;
  readonly files: readonly ast.File[];
  readonly injections?: Injections;
  /** Names that the package has besides those of its files. */
  readonly extraNames?: readonly string[];
  /** The name under which an import is known, unless it is given another. */
  readonly importName: (spec: ast.ImportSpec) => string;
}

/** Parsed trees outlive a call, and so does their compiled form while the names around it stay the same. */
const remembered = new WeakMap<ast.File, Remembered>();

export function compilePackage(syntax: PackageSyntax): CompiledFile[] {
  const { id: packageId, files, injections, extraNames = [] } = syntax;
  const packageNames = new Set([...extraNames, ...files.flatMap(sharedNames)]);
  const diagnostics: Diagnostic[] = [];
  const compiled = files.map((file): CompiledFile => {
    const isInjected = injections !== undefined && injections.size > 0 && /@(tag|embed)\(/.test(file.source.text);
    const known = isInjected ? undefined : remembered.get(file);
    if (known?.packageId === packageId && seesSameNames(known, packageNames)) return known;

    const compiler = new Compiler(file.source, file.experiments, { packageId, packageNames, injections });
    const result = {
      syntax: file,
      body: compileFile(compiler, file, syntax),
      packageId,
      freeNames: compiler.freeNames,
    };
    diagnostics.push(...compiler.diagnostics);
    // The name of an import can change without its file changing.
    const hasStableImports = file.imports.every(
      (spec) => spec.name !== undefined || spec.path.value.endsWith(syntax.importName(spec)),
    );
    if (!isInjected && hasStableImports && compiler.diagnostics.length === 0) remembered.set(file, result);
    return result;
  });
  if (diagnostics.length > 0) throw new CueError(diagnostics);
  return compiled;
}

/** A file of no package sees the names of the others, but keeps its own to itself. */
function sharedNames(file: ast.File): string[] {
  return (file.packageName?.name ?? "_") === "_" ? [] : fieldNames(file.declarations);
}

function seesSameNames({ freeNames }: Remembered, packageNames: ReadonlySet<string>): boolean {
  for (const [name, wasDeclared] of freeNames) {
    if (packageNames.has(name) !== wasDeclared) return false;
  }
  return true;
}

function compileFile(compiler: Compiler, file: ast.File, { importName }: PackageSyntax): StructExpr {
  const names = file.imports.map((spec, slot) => {
    const name = spec.name?.name ?? importName(spec);
    if (compiler.scope.bindings?.has(name)) compiler.report(spec, `${name} redeclared as imported package name`);
    else compiler.bind({ kind: "Identifier", name, start: spec.start, end: spec.end }, { is: "slot", slot }, true);
    return name;
  });
  const body = compileStruct(compiler, file);
  const ownNames = names.length > 0 ? new Set(fieldNames(file.declarations)) : undefined;
  file.imports.forEach((spec, slot) => {
    const name = names[slot] as string;
    if (ownNames?.has(name)) compiler.report(spec, `${name} redeclared as imported package name`);
    else if (compiler.scope.bindings?.get(name)?.used === false) {
      compiler.report(spec, `imported and not used: "${spec.path.value}"${spec.name ? ` as ${name}` : ""}`);
    }
  });
  return body;
}

/** Compiles an expression that stands inside a struct whose fields are `surroundings.packageNames`. */
export function compileInStruct(expression: ast.Expression, source: Source, surroundings: Surroundings): Expr {
  const compiler = new Compiler(source, new Set(["structcmp"]), surroundings);
  compiler.enter([]);
  const expr = compileExpression(compiler, expression);
  if (compiler.diagnostics.length > 0) throw new CueError(compiler.diagnostics);
  return expr;
}
