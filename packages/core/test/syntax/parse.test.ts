import { describe, expect, test } from "vitest";
import { withLimits } from "../../src/diagnostic/limits.js";
import { Source } from "../../src/diagnostic/source.js";
import { formatNumber } from "../../src/number/index.js";
import { formatExpression } from "../../src/syntax/format/index.js";
import {
  docComments,
  isIdentifier,
  parseAttribute,
  parseExpression,
  parseFile,
  parseHeader,
  quoteBytes,
  quoteString,
} from "../../src/syntax/index.js";
import { childrenOf } from "../../src/syntax/walk.js";

const file = (text, options?) => parseFile(new Source("x.cue", text), options);
const expression = (text) => parseExpression(new Source("x.cue", text));

function failure(text, options?) {
  try {
    file(text, options);
  } catch (error) {
    const [{ code, message, positions }] = error.diagnostics;
    return { code, message, line: positions[0].line };
  }
  throw new Error("it parsed");
}

/** A tree as nested brackets, with its leaves spelled out. */
function outline(node) {
  if (node.kind === "Binary") return `(${outline(node.left)} ${node.operator} ${outline(node.right)})`;
  if (node.kind === "Identifier" || node.kind === "Literal") return formatExpression(node);
  return `${node.kind}[${childrenOf(node).map(outline).join(" ")}]`;
}

describe("trees", () => {
  test.each([
    ["a | b & c || d && e == f + g * h", "Embedding[(a | (b & (c || (d && (e == (f + (g * h)))))))]"],
    ["a - b - c", "Embedding[((a - b) - c)]"],
    ["*a.b[0](c) | >=1", "Embedding[(Unary[Call[Index[Selector[a b] 0] c]] | Unary[1])]"],
    ["a[1:][:2]", "Embedding[Slice[Slice[a 1] 2]]"],
    ["a: b?: 1 @x()", "Field[a Struct[Field[b 1 Attribute[]]]]"],
    ["X=[K=string]: V={}", "Field[X Pattern[Alias[K string]] Alias[V Struct[]]]"],
    ["(a)!: 1", "Field[Parenthesized[a] 1]"],
    ['"a\\(b)": 1', "Field[Interpolation[b] 1]"],
    ["if: for: null: let", "Field[if Struct[Field[for Struct[Field[null let]]]]]"],
    ["if!: 1", "Field[if 1]"],
    ["if !a {}", "Comprehension[If[Unary[a]] Struct[]]"],
    ["for k, v in a\nlet b = v {}", "Comprehension[For[k v a] Let[b v] Struct[]]"],
    ["[1\n2, ...int]", "Embedding[List[1 2 Ellipsis[int]]]"],
    ["a\n: [1\n, 2]", "Field[a List[1 2]]"],
    ["@experiment(aliasv2)\na~(K,V)?: 1", "Field[a PostfixAlias[K V] 1]"],
    ["@experiment(explicitopen)\n#A...", "Embedding[Postfix[#A]]"],
    ["@experiment(try)\ntry x = a? {} else {}", "Comprehension[Try[x Postfix[a]] Struct[] Fallback[Struct[]]]"],
  ])("%s", (text, wanted) => {
    expect(file(text).declarations.map(outline)).toEqual([wanted]);
  });

  test("a node spans its text", () => {
    const text = "// c\na: {b: [1, 2]} @x(y) // d\n";
    const [field] = file(text).declarations;
    expect(text.slice(field.start, field.end)).toBe("a: {b: [1, 2]} @x(y)");
  });

  test("a file lists its fields with attributes, and its comments when asked", () => {
    const text = "a: b: 1 @tag(x) // one\nc: [{d: 2 @embed(file=y)}]\nif e {} // two";
    expect(file(text).attributedFields.map(({ label }) => label.name)).toEqual(["b", "d"]);
    expect(file(text).comments).toEqual([]);
    const { comments } = file(text, { comments: true });
    expect(comments.map(({ start, end }) => text.slice(start, end))).toEqual(["// one", "// two"]);
  });

  test("a header is read without the rest", () => {
    const header = parseHeader(new Source("x.cue", '@if(a)\npackage p\nimport (\n"b"\nc "d:e"\n)\nf: }'));
    expect(header.packageName.name).toBe("p");
    expect(header.attributes).toMatchObject([{ name: "if", body: "a" }]);
    expect(header.imports.map(({ name, path }) => [name?.name, path.value])).toEqual([
      [undefined, "b"],
      ["c", "d:e"],
    ]);
  });
});

describe("literals", () => {
  test.each([
    ["1_000", "1000"],
    ["0xBad_Face", "195951310"],
    ["0o755", "493"],
    ["0b101", "5"],
    ["1.5Ki", "1536"],
    [".5M", "500000"],
    ["9007199254740993", "9007199254740993"],
    ["072.40", "72.40"],
    [".25", "0.25"],
    ["1.e3", "1E+3"],
  ])("%s is %s", (text, wanted) => {
    expect(formatNumber(expression(text).value)).toBe(wanted);
  });

  test.each([
    [String.raw`"a\tb\u00e9\ud83d\ude00\/"`, "a\tbé😀/"],
    [String.raw`#"a\n"\#n"#`, 'a\\n"\n'],
    ['#"""#', '"'],
    ['"""\n\ta\n\n\t  b """ c\n\t"""', 'a\n\n  b """ c'],
    ['"""\r\n\ta\r\n\r\n\tb\r\n\t"""', "a\n\nb"],
    ['"""\n"""', ""],
    [String.raw`'\xff\101é'`, new Uint8Array([255, 65, 195, 169])],
  ])("%s", (text, wanted) => {
    expect(expression(text).value).toEqual(wanted);
  });

  test("the fragments of a multiline interpolation lose their indentation", () => {
    expect(expression('"""\n  \\(a)\n   b\\("\\(c)")\\n\n  """').fragments).toEqual(["", "\n b", "\n"]);
  });

  test("quoting is undone by parsing", () => {
    const text = "a\"'\\\n\0\x7f\u00a0é😀\u{e0001}";
    const bytes = Uint8Array.from([...Array(256).keys(), 0xc3, 0xa9, 0xef, 0xbb, 0xbf, 0xef, 0xbf, 0xbd, 0xe2, 0x82]);
    expect(expression(quoteString(text)).value).toBe(text);
    expect(expression(quoteBytes(bytes)).value).toEqual(bytes);
  });

  test("identifiers", () => {
    expect(["a", "_", "#A", "_#a", "$é1", "#"].filter((text) => !isIdentifier(text))).toEqual([]);
    expect(["", "1a", "a-b", "#1", "a#", "##a"].filter(isIdentifier)).toEqual([]);
  });
});

describe("errors", () => {
  test.each([
    ["a: {\nb: 1\n", "expected '}', found 'EOF'", 2],
    ["a: 1 b: 2", "missing ',' in struct literal", 1],
    ["a: [1 2]", "missing ',' in list literal", 1],
    ["a: 1\n| 2", "expected operand, found '|'", 2],
    ['a: 1\nimport "b"', `expected label or ':', found 'STRING' "b"`, 2],
    ["[a, b]: 1", "square bracket must have exactly one element", 1],
    ["__a: 1", "identifiers starting with '__' are reserved", 1],
    ["a: 01", "illegal integer number", 1],
    ["a: 1.3Ki", "parse error: number cannot be represented as int", 1],
    ['a: "b\nc"', "string literal not terminated", 1],
    ['a: "\\x41"', "hexadecimal escape not allowed in string literal", 1],
    ['a: "\\ud800"', "invalid string: unmatched surrogate pair", 1],
    ['a: """\n b\nc\n """', "non-matching whitespace for multiline strings", 1],
    ["a: 1 @b(])", "unexpected ']'", 1],
    ["a: 1 @b(c,08)", "illegal integer number", 1],
    ["a: 1 @b(c..d)", "illegal token '..'; expected '.'", 1],
    ["a: 1 @b(c//d)", "attribute missing ')'", 1],
    ["\n// \0", "illegal character NUL", 2],
    ["a: 1 % 2", "illegal character U+0025 '%'", 1],
    ["a: b...", "postfix ... operator requires @experiment(explicitopen)", 1],
    ["a~X: 1", "postfix alias syntax requires @experiment(aliasv2)", 1],
    ["if a {} else {}", "else requires @experiment(try)", 1],
    ["@experiment(try)\nif a {} otherwise {}", "use 'else' with single 'if' or 'try' clause", 2],
    ["@experiment(b)\na: 1", 'parsing experiments for version "v0.17.1": unknown experiment "b"', 1],
  ])("%j", (text, message, line) => {
    expect(failure(text)).toMatchObject({ message, line });
  });
});

describe("language versions", () => {
  test("decide which experiments are on, and which can be", () => {
    expect([...file("", { languageVersion: "v0.14.0" }).experiments]).toEqual([]);
    expect([...file("@experiment(try)").experiments]).toEqual(["structcmp", "try"]);
    expect(failure("@experiment(try)", { languageVersion: "v0.16.0-rc.1" }).message).toContain(
      "before version v0.16.0",
    );
  });

  test("decide whether a list needs its commas", () => {
    expect(failure("[1\n2]", { languageVersion: "v0.16.1" }).message).toBe(
      "missing ',' before newline in list literal",
    );
  });

  test("are refused if too new", () => {
    expect(failure("", { languageVersion: "v0.17.2" }).message).toContain("too new");
  });
});

describe("limits", () => {
  const nestings = [
    ["[", "]"],
    ["{a: ", "}"],
    ["(", ")"],
    ["f(", ")"],
    ["a[", "]"],
    ['"\\(', ')"'],
    ["if a {", "}"],
    ["a: ", ""],
    ["-", ""],
    ["", "[0]"],
  ];

  test.each(nestings)("%s%s nests 500 deep, but not 100,000", (open, close) => {
    const nest = (depth) => `${open.repeat(depth)}1${close.repeat(depth)}`;
    expect(file(nest(500)).declarations).toHaveLength(1);
    expect(failure(nest(100_000)).code).toBe("limit");
  });

  test("a raised limit does not overflow the stack", () => {
    expect(withLimits({ nestingDepth: 1e9 }, () => failure("[".repeat(100_000))).code).toBe("limit");
  });

  test("a chain of operators may be long", () => {
    expect(childrenOf(expression(`1${" | 1".repeat(100_000)}`))).toHaveLength(100_001);
  });

  test("a huge exponent is refused", () => {
    expect(failure("a: 1e999999999").code).toBe("limit");
  });
});

test("the arguments of an attribute", () => {
  expect(parseAttribute(' a , b = "c,d", e=f=g(h,i),, "j" k')).toEqual([
    { key: undefined, value: "a" },
    { key: "b", value: "c,d" },
    { key: "e", value: "f=g(h,i)" },
    { key: undefined, value: "" },
    { key: undefined, value: '"j" k' },
  ]);
});

test("doc comments", () => {
  const { source, declarations } = file(
    "// free\n\n// One.\n//\n//  Two.\na: 1, b: 2 // beside\nc: 3\n// Chain.\nd: e: 4",
  );
  const fields = [...declarations, declarations[3].value.declarations[0]];
  expect(fields.map((field) => docComments(source, field))).toEqual([["One.\n\n Two."], [], [], [], ["Chain."]]);
});
