import { Kind } from "../../data/kind.js";
import { type Builtin, fn, param } from "../../eval/library.js";

export function digest(hash: (data: Uint8Array) => Uint8Array): Builtin {
  return fn([param.bytes], Kind.Bytes | Kind.String, hash);
}
