/** What the converters of all formats share. */
import { type Atom, type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import { checkMemory } from "@cuekit/core/diagnostic/memory.js";
import { isInt, isNum } from "@cuekit/core/number/index.js";
import { literal } from "@cuekit/core/syntax/build.js";
import type { Expression, Literal } from "@cuekit/core/syntax/index.js";

/** A document as CUE. */
export interface Converted {
  readonly expression: Expression;
  /** The comments after its last value. */
  readonly trailing: readonly string[];
}

/** A field of a struct or an element of a list, and where it was written. */
export interface Member {
  /** Empty for an element. */
  readonly key: string;
  readonly value: Data;
  /** The offset of the key, or of an element. */
  readonly start: number;
  readonly valueStart: number;
}

export function isCollection(data: Data): data is DataStruct | DataList {
  return data instanceof DataStruct || data instanceof DataList;
}

const membersPerMemoryCheck = 2 ** 14;
const bytesPerMember = 400;
let unchecked = 0;

/** Every converter passes here, so this also sees that there is room for the tree, which is far larger than the data. */
export function membersOf(data: DataStruct | DataList): Member[] {
  const { origin } = data;
  const at = (index: number): number => origin?.offsets[index] ?? 0;
  unchecked += 1 + (origin?.offsets.length ?? 0);
  if (unchecked > membersPerMemoryCheck) {
    checkMemory(origin, unchecked * bytesPerMember);
    unchecked = 0;
  }
  if (data instanceof DataList) {
    return data.items.map((value, index) => ({ key: "", value, start: at(index), valueStart: at(index) }));
  }
  return data.values.map((value, index) => {
    return { key: data.keys[index] as string, value, start: at(2 * index), valueStart: at(2 * index + 1) };
  });
}

/** The match of a sticky expression at an offset, or nothing. */
export function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

const digits = String.raw`\d(_?\d)*`;
const integer = /^[-+]?(0|[1-9](_?\d)*|0[xX](_?[\da-fA-F])+|0o(_?[0-7])+|0b(_?[01])+)$/;
const float = new RegExp(String.raw`^[-+]?(?!0_)(?=.*[.eE])(${digits}(\.(${digits})?)?|\.${digits})([eE][-+]?\d+)?$`);

/** An atom on one line. A number is spelled as it was at `offset`, where CUE reads that the same. */
export function atomAt(atom: Atom, text: string, offset: number): Literal {
  if (!isNum(atom)) return literal(atom);
  const written = matchAt(/[\w.+-]+/y, text, offset).replace(/^([-+]?0)(?=[0-7]+$)/, "$1o");
  return literal(atom, (isInt(atom) ? integer : float).test(written) ? written : undefined);
}
