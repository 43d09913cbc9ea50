import type { Expr, InterpolationExpr } from "../compile/program.js";
import { describeKinds, Kind } from "../data/kind.js";
import { compareBytes, decodeUtf8, encodeUtf8 } from "../data/text.js";
import { limits } from "../diagnostic/limits.js";
import { formatNumber, isNum } from "../number/index.js";
import { Bottom, incomplete, invalid } from "./bottom.js";
import type { Context } from "./context.js";
import { describe, describeExpr } from "./describe.js";
import type { Env } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { limitError } from "./machine.js";
import { concrete, kindsOf } from "./operand.js";

type Text = string | Uint8Array;

const PRINTABLE = Kind.Bool | Kind.Number | Kind.String | Kind.Bytes;

/** In the message of `error`, an operand that fails is shown as it is written. */
export function interpolate(expr: InterpolationExpr, env: Env, context: Context, isResilient = false): Text | Bottom {
  const { fragments, operands } = expr;
  const pieces = new Array<Text>(2 * operands.length + 1);
  pieces[0] = fragments[0] as Text;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i] as Expr;
    const piece = pieceOf(operand, env, context);
    const hasFailed = typeof piece === "object" && piece instanceof Bottom;
    if (hasFailed && !isResilient) {
      if (piece.at === operand) piece.related = expr;
      return piece;
    }
    pieces[2 * i + 1] = hasFailed ? describeExpr(operand) : piece;
    pieces[2 * i + 2] = fragments[i + 1] as Text;
  }
  return concatenate(pieces, expr.syntax.isBytes, expr);
}

function pieceOf(expr: Expr, env: Env, context: Context): Text | Bottom {
  const value = evaluateExpr(expr, env, context);
  const operand = concrete(value, expr);
  if (typeof operand === "string" || operand instanceof Uint8Array || operand instanceof Bottom) return operand;
  if (typeof operand === "boolean") return String(operand);
  if (isNum(operand)) return formatNumber(operand);
  const kinds = kindsOf(operand === undefined ? value : operand);
  if (kinds & PRINTABLE) {
    return incomplete(
      () => `invalid interpolation: non-concrete value ${describe(value)} (type ${describeKinds(kinds)})`,
      expr,
    );
  }
  return invalid(
    () =>
      `invalid interpolation: cannot use ${describe(value)} (type ${describeKinds(kinds)}) as type (bool|string|bytes|number)`,
    expr,
  );
}

export function concatenate(pieces: readonly Text[], isBytes: boolean, at: Expr): Text {
  let length = 0;
  for (let i = 0; i < pieces.length; i++) length += (pieces[i] as Text).length;
  if (length > limits.stringLength)
    throw limitError(`a string would be longer than ${limits.stringLength}`, "stringLength", at);
  if (!isBytes) {
    let text = "";
    for (let i = 0; i < pieces.length; i++) {
      const piece = pieces[i] as Text;
      text += typeof piece === "string" ? piece : textOf(piece);
    }
    return text;
  }
  const parts = pieces.map((piece) => (typeof piece === "string" ? encodeUtf8(piece) : piece));
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => {
    bytes.set(part, offset);
    return offset + part.length;
  }, 0);
  return bytes;
}

/** A run of bytes that are not UTF-8 becomes one replacement character. */
function textOf(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  return compareBytes(encodeUtf8(text), bytes) === 0 ? text : text.replace(/\ufffd+/g, "\ufffd");
}
