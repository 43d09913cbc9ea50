import { goQuote } from "../../support/quote.js";
import { constant, readCharacter, readNumber, readString } from "./constants.js";
import { functions } from "./functions.js";
import { scan, syntaxError, type Token } from "./scan.js";
import {
  type Action,
  type Body,
  type Command,
  type Control,
  checkDepth,
  type Invocation,
  type Operand,
  type Pipeline,
  type Template,
  type Term,
} from "./tree.js";

const dot: Term = { kind: "dot" };
const namedConstants = new Map([
  ["true", constant(true)],
  ["false", constant(false)],
  ["nil", constant(undefined)],
]);
const keywords = new Set(["block", "break", "continue", "define", "else", "end", "if", "range", "template", "with"]);

export function parseTemplate(text: string): Template {
  return { text, bodies: new Parser(text).parse() };
}

function isBlank(body: Body): boolean {
  return body.every((item) => typeof item === "string" && /^\p{White_Space}*$/u.test(item));
}

/** Whether a term is a value that can have neither fields nor arguments, whatever the data. */
function isLiteral({ kind }: Term): boolean {
  return kind === "constant" || kind === "overflow";
}

class Parser {
  private readonly text: string;
  private readonly tokens: readonly Token[];
  private readonly bodies = new Map<string, Body>();
  private position = 0;
  private depth = 0;
  private variables = ["$"];
  private isInRange = false;

  constructor(text: string) {
    this.text = text;
    this.tokens = scan(text);
  }

  parse(): ReadonlyMap<string, Body> {
    const body = this.body();
    if (this.peek().kind !== "end") this.refuse(`unexpected {{${this.peek(1).text}}}`);
    this.define("", body);
    return this.bodies;
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)] as Token;
  }

  private next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Steps over a word or mark of an action, if it is next. */
  private accept(text: string): boolean {
    const isNext = this.peek().text === text;
    if (isNext) this.position++;
    return isNext;
  }

  private refuse(message: string): never {
    return syntaxError(this.text, this.peek(this.position > 0 ? -1 : 0).start, message);
  }

  private unexpected({ kind, text }: Token, context: string): never {
    return this.refuse(kind === "end" ? "unexpected EOF" : `unexpected ${goQuote(text.trim())} in ${context}`);
  }

  private close(context: string): void {
    const token = this.next();
    if (token.kind !== "close") this.unexpected(token, context);
  }

  /** Reads up to an `{{end}}`, an `{{else}}` or the end of the text. */
  private body(): Body {
    const body: (string | Action)[] = [];
    for (let token = this.peek(); token.kind !== "end"; token = this.peek()) {
      if (token.kind === "open" && ["end", "else"].includes(this.peek(1).text)) break;
      this.position++;
      if (token.kind === "text") body.push(token.text);
      else if (this.depth === 0 && this.accept("define")) this.definition();
      else body.push(this.action());
    }
    return body;
  }

  /** Steps over the start of an action, if it begins with this keyword. */
  private acceptAction(keyword: string): boolean {
    const isNext = this.peek(1).text === keyword;
    if (isNext) this.position += 2;
    return isNext;
  }

  private end(context: string): void {
    if (!this.acceptAction("end")) this.unexpected(this.peek(1), context);
    this.close("end");
  }

  private action(): Action {
    const { text: word } = this.peek();
    if (!keywords.has(word)) return { kind: "print", pipeline: this.pipeline("command") };
    const token = this.next();
    if (word === "if" || word === "with" || word === "range") return this.control(word);
    if (word === "template" || word === "block") return this.invocation(word);
    if (word !== "break" && word !== "continue") return this.unexpected(token, "command");
    this.close(`{{${word}}}`);
    return this.isInRange ? { kind: word } : this.refuse(`{{${word}}} outside {{range}}`);
  }

  private control(kind: Control["kind"]): Control {
    checkDepth(++this.depth);
    const { isInRange } = this;
    const outerVariables = this.variables.length;
    const pipeline = this.pipeline(kind);
    this.isInRange ||= kind === "range";
    const body = this.body();
    this.isInRange = isInRange;
    const otherwise = this.otherwise(kind);
    this.variables.length = outerVariables;
    this.depth--;
    return { kind, pipeline, body, otherwise };
  }

  /** The rest of a control structure, with its `{{end}}`. */
  private otherwise(kind: Control["kind"]): Body {
    let body: Body = [];
    if (this.acceptAction("else")) {
      if (kind !== "range" && this.accept(kind)) return [this.control(kind)];
      this.close("else");
      body = this.body();
    }
    this.end(kind);
    return body;
  }

  private definition(): void {
    const name = this.string(this.next(), "define clause");
    this.close("define clause");
    this.namedBody(name, "define clause");
  }

  private invocation(keyword: "template" | "block"): Invocation {
    const context = `${keyword} clause`;
    const token = this.next();
    const name = this.string(token, context);
    const pipeline = keyword === "template" && this.peek().kind === "close" ? undefined : this.pipeline(context);
    if (pipeline === undefined) this.close(context);
    if (keyword === "block") this.namedBody(name, context);
    return { kind: "template", name, pipeline, start: token.start, end: pipeline?.end ?? token.end };
  }

  private namedBody(name: string, context: string): void {
    checkDepth(++this.depth);
    const { variables, isInRange } = this;
    this.variables = ["$"];
    this.isInRange = false;
    const body = this.body();
    this.end(context);
    this.define(name, body);
    this.variables = variables;
    this.isInRange = isInRange;
    this.depth--;
  }

  private define(name: string, body: Body): void {
    if (isBlank(this.bodies.get(name) ?? [])) this.bodies.set(name, body);
    else if (!isBlank(body)) this.refuse(`multiple definition of template ${goQuote(name)}`);
  }

  private string(token: Token, context: string): string {
    if (token.kind !== "string") this.unexpected(token, context);
    return readString(token.text) ?? this.refuse(`invalid syntax: ${token.text}`);
  }

  /** Reads a pipeline with the `}}` or `)` that ends it. */
  private pipeline(context: string, isParenthesized = false): Pipeline {
    const { start } = this.peek();
    const [variables, assigns] = this.declarations(context);
    const commands: Command[] = [];
    while (isParenthesized ? this.peek().text !== ")" : this.peek().kind !== "close") {
      const command = this.command(context);
      const { term, fields } = command.head;
      if (commands.push(command) > 1 && (isLiteral(term) || (term === dot && fields.length === 0)))
        this.refuse(`non executable command in pipeline stage ${commands.length}`);
    }
    this.position++;
    const { end } = commands.at(-1) ?? this.refuse(`missing value for ${context}`);
    return { variables, assigns, commands, start, end };
  }

  private declarations(context: string): [names: string[], assigns: boolean] {
    const names: string[] = [];
    while (this.peek().kind === "variable" && [":=", "=", ","].includes(this.peek(1).text)) {
      const [{ text: name }, { text: mark }] = [this.next(), this.next()];
      names.push(name);
      this.variables.push(name);
      if (mark !== ",") return [names, mark === "="];
      if (context !== "range" || names.length > 1) this.refuse(`too many declarations in ${context}`);
      if (this.peek().kind !== "variable") this.refuse("range can only initialize variables");
    }
    return [names, false];
  }

  private command(context: string): Command {
    const head = this.operand(context);
    const args: Operand[] = [];
    while (!this.accept("|") && this.peek().kind !== "close" && this.peek().text !== ")") {
      if (!this.peek().followsSpace) this.unexpected(this.next(), "operand");
      args.push(this.operand("operand"));
    }
    return { head, args, start: head.start, end: (args.at(-1) ?? head).end };
  }

  private operand(context: string): Operand {
    const token = this.next();
    const term = this.term(token, context);
    const fields = token.kind === "field" && token.text !== "." ? [token.text.slice(1)] : [];
    while (this.peek().kind === "field" && !this.peek().followsSpace) {
      const { text } = this.next();
      if (isLiteral(term) || token.text === "." || text === ".")
        this.refuse(`unexpected . after term ${goQuote(token.text)}`);
      fields.push(text.slice(1));
    }
    return { term, fields, start: token.start, end: this.peek(-1).end };
  }

  private term(token: Token, context: string): Term {
    const { kind, text } = token;
    switch (kind) {
      case "field":
        return dot;
      case "variable":
        return this.variables.includes(text) ? { kind, name: text } : this.refuse(`undefined variable "${text}"`);
      case "word":
        return keywords.has(text) ? this.unexpected(token, context) : (namedConstants.get(text) ?? this.function(text));
      case "string":
        return constant(this.string(token, context));
      case "number":
        return readNumber(text) ?? this.refuse(`illegal number syntax: "${text}"`);
      case "character":
        return readCharacter(text) ?? this.refuse(`malformed character constant: ${text}`);
      default:
        return text === "(" ? this.parentheses() : this.unexpected(token, context);
    }
  }

  private function(name: string): Term {
    return { kind: "function", name, callee: functions.get(name) ?? this.refuse(`function "${name}" not defined`) };
  }

  private parentheses(): Term {
    checkDepth(++this.depth);
    const pipeline = this.pipeline("parenthesized pipeline", true);
    this.depth--;
    return { kind: "parentheses", pipeline };
  }
}
