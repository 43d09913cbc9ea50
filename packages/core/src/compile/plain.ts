/** Literals that spell out nothing but data. Until something is unified with one, it needs no evaluation. */

import { type Data, DataList, DataStruct } from "../data/data.js";
import type { Location } from "../diagnostic/source.js";
import { isRegular } from "./label.js";
import {
  type AtomExpr,
  type DataExpr,
  type Expr,
  type Field,
  isPlain,
  type ListExpr,
  Op,
  Presence,
  type StructExpr,
} from "./program.js";

/** A field with attributes does not count, since whoever looks for those looks in evaluated nodes. */
export function isPlainField({ value, presence, label, syntax }: Field): boolean {
  return presence === Presence.Regular && isPlain(value) && isRegular(label) && syntax?.attributes.length === 0;
}

export function dataOfPlain(plain: Expr): Data {
  const expr = plain as AtomExpr | DataExpr | StructExpr | ListExpr;
  if (expr.op === Op.Atom) return expr.value;
  if (expr.op === Op.Data) return expr.data;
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
