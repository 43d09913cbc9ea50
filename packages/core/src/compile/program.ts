/** The compiled form of CUE, in which every name has become a count of scopes to climb and a label or slot. */
import type { Atom, DataList, DataStruct } from "../data/data.js";
import type { Kinds } from "../data/kind.js";
import type { Location, Source } from "../diagnostic/source.js";
import type * as ast from "../syntax/index.js";

export enum Op {
  Atom,
  Type,
  Bottom,
  Struct,
  List,
  Data,
  Linked,
  Alias,
  Package,
  Unify,
  Disjoin,
  Open,
  Bound,
  Unary,
  Binary,
  Exists,
  Interpolation,
  Call,
  Slice,
  Predeclared,
  Key,
  // From here on, each refers to a node.
  Field,
  Let,
  Self,
  Select,
  Index,
  Optional,
}

/** What can be told of an expression without evaluating it. */
export enum Shape {
  /** A scalar, or a choice of scalars, that is the same in every scope. */
  Constant,
  /** A struct or list, or something that holds one as an operand of `&` or `|`. */
  Composite,
  Unknown,
}

interface Base<O extends Op> extends Location {
  readonly op: O;
  readonly shape: Shape;
}

/** An expression whose value the evaluator keeps if its shape is constant. */
interface Foldable<O extends Op> extends Base<O> {
  folded: unknown;
}

export interface AtomExpr extends Base<Op.Atom> {
  readonly value: Atom;
}

/** A basic type, or top. */
export interface TypeExpr extends Base<Op.Type> {
  readonly kinds: Kinds;
}

/** A struct or list that may spell out nothing but data. */
interface Literal<O extends Op> extends Base<O> {
  readonly isPlain: boolean;
  /** That data, once it has been asked for. */
  data: DataStruct | DataList | undefined;
}

export interface StructExpr extends Literal<Op.Struct> {
  readonly declarations: readonly Declaration[];
  /** The declarations that act when the literal is unified. Optional fields and patterns wait for a field. */
  readonly active: readonly Declaration[];
  readonly optionals: ReadonlyMap<string, readonly Field[]> | undefined;
  readonly patterns: readonly Pattern[];
  readonly lets: readonly Expr[];
  /** Whether it holds `...`. */
  readonly isOpen: boolean;
  readonly hasEmbeddings: boolean;
  /** Whether all its active declarations are fields with fixed labels. */
  readonly isSimple: boolean;
  /** Whether they also have a label each. */
  readonly hasDistinctFields: boolean;
  /** False if what it embeds may yet make it a scalar or a list. */
  readonly isStruct: boolean;
  /** What the evaluator has worked out about it, for the order of fields. */
  outline: unknown;
  /** Absent if it was built in code. */
  readonly syntax: ast.Struct | ast.File | undefined;
}

export interface ListExpr extends Literal<Op.List> {
  readonly elements: readonly (Expr | Comprehension)[];
  readonly hasComprehensions: boolean;
  /** The type of further elements, if the list is open. */
  readonly tail: Expr | undefined;
}

export interface DataExpr extends Base<Op.Data> {
  readonly data: DataStruct | DataList;
  readonly repeatsKeys: boolean;
}

/** Something that exists already, in a form that only the evaluator knows. */
export interface LinkedExpr extends Base<Op.Linked> {
  readonly value: unknown;
  /** Whether it counts as a reference to a definition. */
  readonly closes: boolean;
}

/** `X=body`: a scope of its own around the body. */
export interface AliasExpr extends Base<Op.Alias> {
  readonly body: Expr;
}

/** The files of a package, each under its imports. For closedness they are one literal. */
export interface PackageExpr extends Base<Op.Package> {
  readonly files: readonly { readonly body: StructExpr; readonly imports: readonly unknown[] }[];
}

export interface UnifyExpr extends Foldable<Op.Unify> {
  readonly operands: readonly Expr[];
}

export interface DisjoinExpr extends Foldable<Op.Disjoin> {
  readonly terms: readonly Expr[];
  /** For each term, whether it is marked as a default. Absent if none is. */
  readonly marks: readonly boolean[] | undefined;
}

/** `operand...` */
export interface OpenExpr extends Base<Op.Open> {
  readonly operand: Expr;
}

export interface BoundExpr extends Foldable<Op.Bound> {
  readonly operator: ast.RelationalOperator;
  readonly operand: Expr;
}

export interface UnaryExpr extends Foldable<Op.Unary> {
  readonly operator: "+" | "-" | "!";
  readonly operand: Expr;
}

export interface BinaryExpr extends Base<Op.Binary> {
  readonly operator: Exclude<ast.BinaryOperator, "|" | "&">;
  readonly left: Expr;
  readonly right: Expr;
  readonly experiments: ReadonlySet<ast.Experiment>;
}

/** `operand != _|_`, or its negation. */
export interface ExistsExpr extends Base<Op.Exists> {
  readonly operand: Expr;
  readonly negated: boolean;
}

export interface InterpolationExpr extends Base<Op.Interpolation> {
  readonly fragments: readonly (string | Uint8Array)[];
  readonly operands: readonly Expr[];
  readonly syntax: ast.Interpolation;
}

export interface CallExpr extends Base<Op.Call> {
  readonly callee: Expr;
  readonly args: readonly Expr[];
}

export interface SliceExpr extends Base<Op.Slice> {
  readonly operand: Expr;
  readonly low: Expr | undefined;
  readonly high: Expr | undefined;
}

export interface PredeclaredExpr extends Base<Op.Predeclared> {
  readonly name: PredeclaredFunction;
}

export const predeclaredFunctions = [
  ...["len", "close", "and", "or", "div", "mod", "quo", "rem", "error", "matchN", "matchIf"],
  ...["closeAll", "reclose", "validator"],
] as const;
export type PredeclaredFunction = (typeof predeclaredFunctions)[number];

/** The key of a `for` clause, or the label that a pattern matched. */
export interface KeyExpr extends Base<Op.Key> {
  readonly up: number;
}

export interface FieldExpr extends Base<Op.Field> {
  readonly up: number;
  readonly label: string;
}

/** A `let`, the value of a `for` clause, or an imported package. */
export interface LetExpr extends Base<Op.Let> {
  readonly up: number;
  readonly slot: number;
  readonly name: string;
}

/** The node that a scope belongs to. */
export interface SelfExpr extends Base<Op.Self> {
  readonly up: number;
}

export interface SelectExpr extends Base<Op.Select> {
  readonly operand: Expr;
  readonly label: string;
}

export interface IndexExpr extends Base<Op.Index> {
  readonly operand: Expr;
  readonly index: Expr;
}

/** `operand?` within a `try`. */
export interface OptionalExpr extends Base<Op.Optional> {
  readonly operand: Expr;
  readonly owner: object;
}

export type Reference = FieldExpr | LetExpr | SelfExpr | SelectExpr | IndexExpr | OptionalExpr;

export type Expr =
  | AtomExpr
  | TypeExpr
  | Base<Op.Bottom>
  | StructExpr
  | ListExpr
  | DataExpr
  | LinkedExpr
  | AliasExpr
  | PackageExpr
  | UnifyExpr
  | DisjoinExpr
  | OpenExpr
  | BoundExpr
  | UnaryExpr
  | BinaryExpr
  | ExistsExpr
  | InterpolationExpr
  | CallExpr
  | SliceExpr
  | PredeclaredExpr
  | KeyExpr
  | Reference;

export function isReference(expr: Expr): expr is Reference {
  return expr.op >= Op.Field;
}

/** How firmly a field is there. Unification keeps the lowest. */
export enum Presence {
  Regular,
  Required,
  Optional,
}

/** Distinct from every `Op`, since a list holds both expressions and comprehensions. */
export enum Decl {
  Field = 100,
  Dynamic,
  Pattern,
  Embedding,
  Comprehension,
}

export interface Field extends Location {
  readonly op: Decl.Field;
  readonly label: string;
  readonly presence: Presence;
  readonly value: Expr;
  readonly syntax: ast.Field | undefined;
}

export interface DynamicField extends Location {
  readonly op: Decl.Dynamic;
  readonly label: Expr;
  readonly presence: Presence;
  readonly value: Expr;
  readonly syntax: ast.Field;
}

/** The value has a scope of its own, which holds the matched field and its label. */
export interface Pattern extends Location {
  readonly op: Decl.Pattern;
  readonly label: Expr;
  readonly value: Expr;
  readonly syntax: ast.Field | undefined;
}

export interface Embedding extends Location {
  readonly op: Decl.Embedding;
  readonly value: Expr;
  /** Whether the enclosing literal may add fields to it though it is closed. */
  readonly widens: boolean;
}

export interface Comprehension extends Location {
  readonly op: Decl.Comprehension;
  readonly clauses: readonly Clause[];
  readonly body: Expr;
  readonly fallback: Expr | undefined;
  readonly widens: boolean;
  readonly syntax: ast.Comprehension;
}

export type Declaration = Field | DynamicField | Pattern | Embedding | Comprehension;

/** `for`, `let` and `try x = ...` each open a scope whose slot 0 holds their value. */
export type Clause =
  | { readonly kind: "for" | "if" | "let"; readonly expr: Expr }
  | { readonly kind: "try"; readonly expr: Expr | undefined; readonly owner: object };

export function atomExpr(value: Atom, source: Source, offset: number): AtomExpr {
  return { op: Op.Atom, shape: Shape.Constant, source, offset, value };
}

export function typeExpr(kinds: Kinds, source: Source, offset: number): TypeExpr {
  return { op: Op.Type, shape: Shape.Constant, source, offset, kinds };
}

export function linkedExpr(value: unknown, { source, offset }: Location, closes = false): LinkedExpr {
  return { op: Op.Linked, shape: Shape.Unknown, source, offset, value, closes };
}

export function listExpr(
  elements: readonly (Expr | Comprehension)[],
  { source, offset }: Location,
  tail?: Expr,
): ListExpr {
  let hasComprehensions = false;
  let allArePlain = tail === undefined;
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i] as Expr | Comprehension;
    hasComprehensions ||= element.op === Decl.Comprehension;
    allArePlain &&= isPlain(element);
  }
  const shape = Shape.Composite;
  return {
    op: Op.List,
    shape,
    source,
    offset,
    isPlain: allArePlain,
    data: undefined,
    elements,
    hasComprehensions,
    tail,
  };
}

export function isPlain(expr: Expr | Comprehension): boolean {
  return expr.op === Op.Atom || ((expr.op === Op.Struct || expr.op === Op.List) && expr.isPlain);
}

export function unifyExpr(operands: readonly Expr[], source: Source, offset: number): UnifyExpr {
  return { op: Op.Unify, shape: jointShape(operands), source, offset, folded: undefined, operands };
}

export function disjoinExpr(terms: readonly Expr[], marks: readonly boolean[] | undefined, at: Location): DisjoinExpr {
  const { source, offset } = at;
  return { op: Op.Disjoin, shape: jointShape(terms), source, offset, folded: undefined, terms, marks };
}

export function boundExpr(operator: ast.RelationalOperator, operand: Expr, source: Source, offset: number): BoundExpr {
  const shape = operand.shape === Shape.Constant ? Shape.Constant : Shape.Unknown;
  return { op: Op.Bound, shape, source, offset, folded: undefined, operator, operand };
}

function jointShape(operands: readonly Expr[]): Shape {
  let shape = Shape.Constant;
  for (const operand of operands) {
    if (operand.shape === Shape.Composite) return Shape.Composite;
    if (operand.shape === Shape.Unknown) shape = Shape.Unknown;
  }
  return shape;
}

export type FieldEntry = readonly [label: string, value: Expr, presence?: Presence.Regular | Presence.Required];

/** A struct that is built in code. It is a scope like any other. */
export function fieldsExpr(entries: Iterable<FieldEntry>, { source, offset }: Location): StructExpr {
  const declarations = Array.from(entries, ([label, value, presence = Presence.Regular]): Field => {
    return { op: Decl.Field, source, offset, label, presence, value, syntax: undefined };
  });
  return {
    op: Op.Struct,
    shape: Shape.Composite,
    source,
    offset,
    isPlain: false,
    data: undefined,
    declarations,
    active: declarations,
    optionals: undefined,
    patterns: [],
    lets: [],
    isOpen: false,
    hasEmbeddings: false,
    isSimple: true,
    hasDistinctFields: false,
    isStruct: true,
    outline: undefined,
    syntax: undefined,
  };
}
