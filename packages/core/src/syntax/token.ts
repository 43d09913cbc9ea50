/** The order matters: the predicates below test ranges. */
export enum Token {
  End,
  Comma,
  /** The comma that the end of a line stands for. */
  Newline,
  Colon,
  Semicolon,
  Bind,
  Tilde,
  Period,
  Arrow,
  Illegal,
  OpenParen,
  OpenBracket,
  OpenBrace,
  Not,
  /** A string up to its first `\(`. */
  Interpolation,

  Disjunction,
  Conjunction,
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Match,
  NotMatch,
  Plus,
  Minus,
  Star,
  Slash,

  CloseParen,
  CloseBracket,
  CloseBrace,
  Question,
  Ellipsis,
  Attribute,
  Bottom,
  Int,
  Float,
  String,

  Identifier,
  Null,
  True,
  False,
  For,
  In,
  If,
  Let,
  Try,
  Else,
  Fallback,
  Otherwise,
  Func,
}

/** A line that ends in this token, or in a later one, ends in a comma. */
export const firstTerminal = Token.CloseParen;

/** Whether a token is an identifier or a keyword. */
export function isWord(token: Token): boolean {
  return token >= Token.Identifier;
}

export const keywords: readonly (readonly [string, Token])[] = [
  ["null", Token.Null],
  ["true", Token.True],
  ["false", Token.False],
  ["for", Token.For],
  ["in", Token.In],
  ["if", Token.If],
  ["let", Token.Let],
  ["try", Token.Try],
  ["else", Token.Else],
  ["fallback", Token.Fallback],
  ["otherwise", Token.Otherwise],
  ["func", Token.Func],
];

/** The binary operators in the order of their tokens, and how tightly each binds. */
export const binaryOperators = "| & || && == != < <= > >= =~ !~ + - * /".split(" ");
export const binaryPrecedences: readonly number[] = [1, 2, 3, 4, 5, 5, 5, 5, 5, 5, 5, 5, 6, 6, 7, 7];

/** A token as error messages name it. */
export function describeToken(token: Token, text: string): string {
  switch (token) {
    case Token.End:
      return "'EOF'";
    case Token.Newline:
      return "newline";
    case Token.Illegal:
      return "'ILLEGAL'";
    case Token.Attribute:
      return "'ATTRIBUTE'";
    case Token.Identifier:
      return `'IDENT' ${text}`;
    case Token.Int:
      return `'INT' ${text}`;
    case Token.Float:
      return `'FLOAT' ${text}`;
    case Token.String:
      return `'STRING' ${text.split("\n", 1)[0]}`;
    case Token.Interpolation:
      return `'INTERPOLATION' ${text.split("\n", 1)[0]}`;
    default:
      return `'${text}'`;
  }
}
