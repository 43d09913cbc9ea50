import type { Atom } from "../data/data.js";
import type { Source } from "../diagnostic/source.js";

/** A language feature that a file turns on with `@experiment`, or that its language version has made stable. */
export type Experiment = "structcmp" | "aliasv2" | "explicitopen" | "try" | "shortcircuit";

/** Offsets into the source text. Both are -1 in a node that was built in code. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** Never set by the parser. */
  readonly layout?: Layout;
}

/** Tells the formatter what a source text would have told it about a node that was built in code. */
export interface Layout {
  /** Where a declaration, a field's value or a list element starts. By default only declarations take a new line. */
  readonly before?: "space" | "line" | "unaligned line" | "blank line" | undefined;
  /** Whether the closing bracket has a line of its own. By default only that of a struct of several lines has. */
  readonly closesOnNewLine?: boolean | undefined;
  /** Leaves out the commas at the ends of a list's lines. */
  readonly omitsCommas?: boolean | undefined;
  /** Comment lines above the node, each with its `//`. An empty string is a blank line. */
  readonly above?: readonly string[] | undefined;
  /** A comment at the end of the node's last line, with its `//`. */
  readonly beside?: string | undefined;
  /** Comment lines below the node. */
  readonly below?: readonly string[] | undefined;
  /** What goes before each line of an interpolation of several lines. */
  readonly margin?: string | undefined;
  /** How to spell a literal. */
  readonly text?: string | undefined;
}

/** What comes before the first declaration of a file. */
export interface Header {
  readonly source: Source;
  /** Absent if there is no package clause. The name may be `_`. */
  readonly packageName: Identifier | undefined;
  /** The attributes before the package clause, or at the top of a file without one: `@if`, `@extern`. */
  readonly attributes: readonly Attribute[];
  readonly imports: readonly ImportSpec[];
  /** Such as `v0.17.1`. */
  readonly languageVersion: string;
  readonly experiments: ReadonlySet<Experiment>;
}

export interface File extends Header, Span {
  readonly kind: "File";
  /** The header as it was written, in order. */
  readonly preamble: readonly (Attribute | PackageClause | ImportDeclaration)[];
  /** All that follows the header. */
  readonly declarations: readonly Declaration[];
  /** Every field with an attribute, at any depth. */
  readonly attributedFields: readonly Field[];
  /** Empty unless the file was parsed with `comments: true`. */
  readonly comments: readonly Span[];
}

export interface PackageClause extends Span {
  readonly kind: "Package";
  readonly name: Identifier;
}

export interface ImportDeclaration extends Span {
  readonly kind: "Import";
  readonly specs: readonly ImportSpec[];
  /** The offset of `(`, or -1. */
  readonly open: number;
}

export interface ImportSpec extends Span {
  readonly kind: "ImportSpec";
  readonly name: Identifier | undefined;
  readonly path: StringLiteral;
}

export type Declaration = Field | Embedding | LetClause | Comprehension | Ellipsis | Attribute;

/**
 * | Written                        | Where the names are                                  |
 * | ------------------------------ | ---------------------------------------------------- |
 * | `X=a: v`, `X=(e): v`, `X=[p]: v` | `alias`                                            |
 * | `[K=p]: v`, `(K=e): v`         | an `Alias` as the expression inside the label        |
 * | `a: V=v`                       | an `Alias` as the `value`                            |
 * | `a~X: v`, `a~(K,X): v`         | `postfixAlias`                                       |
 */
export interface Field extends Span {
  readonly kind: "Field";
  readonly alias: Identifier | undefined;
  readonly label: Label;
  readonly postfixAlias: PostfixAlias | undefined;
  readonly constraint: "" | "?" | "!";
  /** In `a: b: 1`, the value of `a` is a struct without braces, and the attributes belong to `b`. */
  readonly value: Expression;
  readonly attributes: readonly Attribute[];
}

/** A keyword used as a label, such as `null` or `if`, is an `Identifier`. */
export type Label = Identifier | StringLiteral | Interpolation | Parenthesized | Pattern;

/** The label `[expression]`. */
export interface Pattern extends Span {
  readonly kind: "Pattern";
  readonly expression: Expression;
}

/** `~field` or `~(label,field)`. Either name may be `_`. */
export interface PostfixAlias extends Span {
  readonly kind: "PostfixAlias";
  readonly label: Identifier | undefined;
  readonly field: Identifier;
}

/** `@name(body)`. */
export interface Attribute extends Span {
  readonly kind: "Attribute";
  readonly name: string;
  readonly body: string;
}

export interface Embedding extends Span {
  readonly kind: "Embedding";
  readonly expression: Expression;
}

/** `...` or `...type`, in a struct or at the end of a list. */
export interface Ellipsis extends Span {
  readonly kind: "Ellipsis";
  readonly type: Expression | undefined;
}

export interface Comprehension extends Span {
  readonly kind: "Comprehension";
  readonly clauses: readonly Clause[];
  readonly body: Struct;
  readonly fallback: Fallback | undefined;
}

export type Clause = ForClause | IfClause | LetClause | TryClause;

export interface ForClause extends Span {
  readonly kind: "For";
  readonly key: Identifier | undefined;
  readonly value: Identifier;
  readonly source: Expression;
}

export interface IfClause extends Span {
  readonly kind: "If";
  readonly condition: Expression;
}

/** A clause, or a declaration. */
export interface LetClause extends Span {
  readonly kind: "Let";
  readonly name: Identifier;
  readonly expression: Expression;
}

/** `try name = expression`, or a bare `try`, which guards the body. */
export interface TryClause extends Span {
  readonly kind: "Try";
  readonly name: Identifier | undefined;
  readonly expression: Expression | undefined;
}

/** What a comprehension yields if its clauses yield nothing. */
export interface Fallback extends Span {
  readonly kind: "Fallback";
  readonly keyword: "else" | "fallback" | "otherwise";
  readonly body: Struct;
}

export type Expression =
  | Identifier
  | Literal
  | Bottom
  | Interpolation
  | Struct
  | List
  | Parenthesized
  | Selector
  | Index
  | Slice
  | Call
  | Unary
  | Binary
  | Postfix
  | Alias;

/** Includes `_`, `self` and the predeclared names. */
export interface Identifier extends Span {
  readonly kind: "Identifier";
  readonly name: string;
}

/** `null`, `true`, `false`, a number, a string or bytes. A parsed number has no sign: `-1` is a `Unary`. */
export interface Literal extends Span {
  readonly kind: "Literal";
  readonly value: Atom;
}

export interface StringLiteral extends Literal {
  readonly value: string;
}

/** `_|_`. */
export interface Bottom extends Span {
  readonly kind: "Bottom";
}

export interface Interpolation extends Span {
  readonly kind: "Interpolation";
  readonly isBytes: boolean;
  /** The decoded text around the expressions, so one more than they: all strings, or all bytes if `isBytes`. */
  readonly fragments: readonly (string | Uint8Array)[];
  readonly expressions: readonly Expression[];
}

export interface Struct extends Span {
  readonly kind: "Struct";
  readonly declarations: readonly Declaration[];
  /** False for the value of `a` in `a: b: 1`. */
  readonly hasBraces: boolean;
}

/** Only the last element may be an `Ellipsis`. */
export type Element = Expression | Comprehension | Ellipsis;

export interface List extends Span {
  readonly kind: "List";
  readonly elements: readonly Element[];
}

export interface Parenthesized extends Span {
  readonly kind: "Parenthesized";
  readonly expression: Expression;
}

export interface Selector extends Span {
  readonly kind: "Selector";
  readonly operand: Expression;
  readonly label: Identifier | StringLiteral;
}

export interface Index extends Span {
  readonly kind: "Index";
  readonly operand: Expression;
  readonly index: Expression;
}

export interface Slice extends Span {
  readonly kind: "Slice";
  readonly operand: Expression;
  readonly low: Expression | undefined;
  readonly high: Expression | undefined;
}

export interface Call extends Span {
  readonly kind: "Call";
  readonly callee: Expression;
  readonly args: readonly Expression[];
}

export type RelationalOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "=~" | "!~";
export type UnaryOperator = "+" | "-" | "!" | "*" | RelationalOperator;
export type BinaryOperator = "|" | "&" | "||" | "&&" | "+" | "-" | "*" | "/" | RelationalOperator;

export interface Unary extends Span {
  readonly kind: "Unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** Operators associate to the left, and a chain such as `a | b | c` may be of any length: walk `left` in a loop. */
export interface Binary extends Span {
  readonly kind: "Binary";
  readonly operator: BinaryOperator;
  readonly operatorStart: number;
  readonly left: Expression;
  readonly right: Expression;
}

/** `operand...` under the experiment explicitopen, and `operand?` under try. */
export interface Postfix extends Span {
  readonly kind: "Postfix";
  readonly operator: "..." | "?";
  readonly operand: Expression;
}

/** `name=expression`. See `Field` for where it means something; the parser also lets it be a list element. */
export interface Alias extends Span {
  readonly kind: "Alias";
  readonly name: Identifier;
  readonly expression: Expression;
}

export type Node =
  | File
  | PackageClause
  | ImportDeclaration
  | ImportSpec
  | Declaration
  | Pattern
  | PostfixAlias
  | Clause
  | Fallback
  | Expression;
