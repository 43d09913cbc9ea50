import type { Node } from "@cuekit/core/eval/node.js";
import { BasicValue, type World } from "@cuekit/core/value/basic-value.js";

/** A value that cannot be asked how it is written, which leaves that code out of the application. */
export class Value extends BasicValue<Value> {
  protected create(node: Node, world: World, path?: Value["path"], exists?: boolean): Value {
    return new Value(node, world, path, exists);
  }
}
