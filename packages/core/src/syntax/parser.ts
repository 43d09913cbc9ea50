import { cueError } from "../diagnostic/error.js";
import { limitError, limits } from "../diagnostic/limits.js";
import { checkMemory } from "../diagnostic/memory.js";
import type { Source } from "../diagnostic/source.js";
import type { Experiment, Field, Identifier } from "./ast.js";
import { Scanner } from "./scanner.js";
import { describeToken, Token } from "./token.js";
import { checkLanguageVersion, currentLanguageVersion, isAtLeast, stableExperiments } from "./version.js";

export interface ParseOptions {
  /** That of the file's module. The default is the current version. */
  readonly languageVersion?: string | undefined;
  /** Whether to list the file's comments. */
  readonly comments?: boolean | undefined;
  /**
   * Lets through what is well formed but has no meaning, such as `1.3Ki`, or `a?` without its experiment.
   * Such a tree can be formatted, but must not be evaluated.
   */
  readonly syntaxOnly?: boolean | undefined;
}

const elementsPerMemoryCheck = 2 ** 15;

/** The state that the functions of the grammar share. Parsing stops at the first error. */
export class Parser extends Scanner {
  readonly languageVersion: string;
  readonly experiments: Set<Experiment>;
  readonly syntaxOnly: boolean;
  /** Whether the end of a line separates the elements of a list. */
  readonly elidesListCommas: boolean;
  readonly attributedFields: Field[] = [];
  depth = 0;
  private elementCount = 0;

  constructor(source: Source, options: ParseOptions) {
    super(source);
    this.languageVersion = options.languageVersion ?? currentLanguageVersion;
    checkLanguageVersion(this.languageVersion, { source, offset: 0 });
    this.experiments = stableExperiments(this.languageVersion);
    this.syntaxOnly = options.syntaxOnly ?? false;
    this.elidesListCommas = isAtLeast(this.languageVersion, "v0.17.0");
    if (options.comments) this.comments = [];
  }

  /** Fails because the current token is not the one described. */
  unexpected(wanted: string, hint?: string): never {
    const found = describeToken(this.token, this.text.slice(this.start, this.end));
    return this.fail(`expected ${wanted}, found ${found}`, this.start, hint);
  }

  /** Refuses something that is well formed but has no meaning. */
  meaningless(message: string, offset: number): void {
    if (!this.syntaxOnly) throw cueError("compile", message, { source: this.source, offset });
  }

  /** Moves past the current token if it is the one given. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  /** Counts a declaration or an element, and now and then sees that there is room for more. */
  countElement(): void {
    if (++this.elementCount % elementsPerMemoryCheck === 0) checkMemory({ source: this.source, offset: this.start });
  }

  /** Moves past a comma, written or implied. */
  acceptComma(): boolean {
    if (this.token !== Token.Newline && this.token !== Token.Comma) return false;
    this.next();
    return true;
  }

  expect(token: Token, description: string): void {
    if (this.token !== token) this.unexpected(description);
    this.next();
  }

  /** Takes the current identifier or keyword. */
  takeWord(): Identifier {
    const identifier: Identifier = { kind: "Identifier", start: this.start, end: this.end, name: this.name };
    this.next();
    return identifier;
  }

  /** Takes an identifier that is not a keyword. */
  takeIdentifier(): Identifier {
    if (this.token !== Token.Identifier) this.unexpected("'IDENT'");
    return this.takeWord();
  }

  /** Checks a name that is being declared. */
  declare(identifier: Identifier): Identifier {
    const { name } = identifier;
    if (name[0] === "_" && name.startsWith("__"))
      this.fail("identifiers starting with '__' are reserved", identifier.start);
    return identifier;
  }

  /** Goes one level deeper into the tree. The caller restores `depth`. */
  descend(): void {
    if (++this.depth > limits.nestingDepth) this.tooDeep();
  }

  tooDeep(): never {
    const message = `nesting depth exceeds the limit of ${Math.min(this.depth - 1, limits.nestingDepth)}`;
    throw limitError(message, "nestingDepth", { source: this.source, offset: this.start });
  }
}
