/** Literals that spell out nothing but data. Until something is unified with one, it needs no evaluation. */

import { type Data, DataList, DataStruct } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { isRegular } from "./label.js";
import {
  type AtomExpr,
  Decl,
  type Declaration,
  type Expr,
  type Field,
  isPlain,
  type ListExpr,
  Op,
  Presence,
  type StructExpr,
} from "./program.js";

/** Comparing a few labels with each other is quicker than hashing them. */
const SCAN_LIMIT = 8;

/** A field with attributes does not count, since whoever looks for those looks in evaluated nodes. */
export function arePlainFields(declarations: readonly Declaration[]): boolean {
  const { length } = declarations;
  for (let i = 0; i < length; i++) {
    const field = declarations[i] as Declaration;
    if (field.op !== Decl.Field || !isPlain(field.value) || field.presence !== Presence.Regular) return false;
    if (!isRegular(field.label) || field.syntax?.attributes.length !== 0) return false;
    for (let j = 0; j < i && length <= SCAN_LIMIT; j++)
      if ((declarations[j] as Field).label === field.label) return false;
  }
  return length <= SCAN_LIMIT || new Set((declarations as readonly Field[]).map(({ label }) => label)).size === length;
}

export function dataOfPlain(plain: Expr): Data {
  const expr = plain as AtomExpr | StructExpr | ListExpr;
  if (expr.op === Op.Atom) return expr.value;
  expr.data ??=
    expr.op === Op.Struct
      ? structOf(expr.declarations as readonly Field[])
      : new PlainList(expr.elements as readonly Expr[]);
  return expr.data;
}

function structOf(fields: readonly Field[]): DataStruct {
  const keys = new Array<string>(fields.length);
  const values = new Array<Data>(fields.length);
  for (let i = 0; i < fields.length; i++) {
    const { label, value } = fields[i] as Field;
    keys[i] = label;
    values[i] = dataOfPlain(value);
  }
  return new DataStruct(keys, values);
}

class PlainList extends DataList {
  private readonly elements: readonly Expr[];

  constructor(elements: readonly Expr[]) {
    super(elements.map(dataOfPlain));
    this.elements = elements;
  }

  override literalAt(index: number): Location | undefined {
    return this.elements[index];
  }
}
