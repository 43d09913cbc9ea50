import { type Data, DataList, DataStruct, type Document } from "../data/data.js";
import { type Location, Source } from "../diagnostic/source.js";
import { atomExpr, type Expr, Op, Shape } from "./program.js";

/** The place of what was written in no file. */
export const nowhere: Location = { source: new Source("", ""), offset: 0 };

/** Data as an expression. Its parts become expressions only when something is unified with them. */
export function dataExpr(data: Data, source: Source, offset: number, repeatsKeys: boolean): Expr {
  if (typeof data !== "object" || !(data instanceof DataStruct || data instanceof DataList)) {
    return atomExpr(data, source, offset);
  }
  return { op: Op.Data, shape: Shape.Composite, source, offset, data, repeatsKeys };
}

export function documentExpr({ data, source, offset, repeatsKeys }: Document): Expr {
  return dataExpr(data, source, offset, repeatsKeys);
}
