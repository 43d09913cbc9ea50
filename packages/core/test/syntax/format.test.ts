import { describe, expect, test } from "vitest";
import { Source } from "../../src/diagnostic/source.js";
import * as build from "../../src/syntax/build.js";
import { formatExpression, formatFile, formatSource } from "../../src/syntax/format/index.js";
import { parseExpression, parseFile } from "../../src/syntax/index.js";
import { samples } from "./samples.js";

const format = (text, options?) => formatSource(new Source("x.cue", text), options);

describe.each(samples)("$name", ({ input, output, simplify }) => {
  test("is formatted", () => expect(format(input, { simplify })).toBe(output));
  test("stays so", () => expect(format(output, { simplify })).toBe(output));
  test("with CRLF and a byte order mark", () => {
    expect(format(`\ufeff${input.replaceAll("\n", "\r\n")}`, { simplify })).toBe(output);
  });
});

test("what is well formed but meaningless is still formatted", () => {
  expect(format("a:1.3Ki+b?")).toBe("a: 1.3Ki + b?\n");
});

test("deep and long files are formatted", () => {
  expect(format(`${"{a:\n".repeat(500)}1${"}".repeat(500)}`, { simplify: true })).toContain("a: a: a:");
  expect(format(`a: 1${"+1".repeat(50_000)}`)).toHaveLength(5 + 4 * 50_000);
});

describe("a tree built in code", () => {
  const { binary, field, identifier, label, list, literal, struct, textLiteral, unary, withLayout } = build;
  const [a, b, c] = ["a", "b", "c"].map(identifier);

  test("gets the parentheses and spaces that it needs", () => {
    expect(formatExpression(binary(binary(a, "|", b), "&", unary("*", binary(a, "+", c))))).toBe("(a | b) & *(a + c)");
    expect(formatExpression(binary(a, "-", binary(b, "-", c)))).toBe("a - (b - c)");
    expect(formatExpression(unary("<", literal(-1)))).toBe("< -1");
    expect(formatExpression(unary("<", literal(-(2n ** 70n))))).toBe("< -1180591620717411303424");
  });

  test("is laid out as its nodes ask", () => {
    const declarations = [
      field(a, struct([field(label("b-c"), literal(1))], false)),
      field(identifier("#D"), struct([field(b, list([literal(null), struct([])]))], false)),
      withLayout(field(c, textLiteral('x\n"""')), { above: ["// doc"], beside: "// beside" }),
      field(b, withLayout(list([withLayout(a, { before: "line" })]), { closesOnNewLine: true })),
    ];
    const preamble = [build.packageClause("p"), build.importDeclaration([{ path: "list" }, { path: "e", name: "f" }])];
    expect(formatFile({ preamble, declarations }, { indentWidth: 4 })).toBe(`package p

import (
    "list"
    f "e"
)

a: "b-c": 1
#D: {
    b: [null, {}]
}

// doc
c: #"""
    x
    """
    """# // beside
b: [
    a,
]
`);
  });

  test("may hold parsed nodes", () => {
    const parsed = parseExpression(new Source("x.cue", '{for k, v in a if v {"x\\(k)\\n": 0x10}} // c'));
    expect(formatExpression(parsed)).toBe('{\n\tfor k, v in a if v {\n\t\t"x\\(k)\\n": 16\n\t}\n}');
    expect(formatFile(parseFile(new Source("x.cue", "a: b: 1.0, c: [...]")))).toBe("a: b: 1.0\nc: [...]\n");
  });
});
