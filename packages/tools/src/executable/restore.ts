/** From what an executable holds to its value. */
import type { Document } from "@cuekit/core/data/data.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { decode, decodeText } from "@cuekit/core/encoding/index.js";
import { documentValue } from "@cuekit/core/load/documents.js";
import { unifyInputs } from "@cuekit/core/load/inputs.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import {
  type Attribute,
  type Expression,
  type Field,
  type File,
  type Node,
  parseExpression,
  parseFile,
} from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";
import { buildInstance, type Instance, type Value } from "@cuekit/core/value/index.js";
import { bytesOf, type Stored, type StoredPackage } from "./stored.js";

/** The stored CUE, unified with some documents. Throws if it does not compile. */
export function restore({ packages, roots, data }: Stored, documents: readonly Document[] = []): Value {
  const instances: Instance[] = [];
  for (const each of packages) instances.push(instanceOf(each, instances));
  const own = data.flatMap((file) => decode(file.format, file.path, bytesOf(file)));
  const values = roots.map((index) => buildInstance(instances[index] as Instance, standardLibrary));
  return unifyInputs(values, [...own, ...documents].map(documentValue), standardLibrary);
}

function instanceOf({ id, name, files, imports }: StoredPackage, earlier: readonly Instance[]): Instance {
  const injections = new Map<Field | Attribute, Expression[]>();
  const parsed = files.map((stored) => {
    const file = parseFile(decodeText(stored.path, bytesOf(stored)), { languageVersion: stored.languageVersion });
    const byOffset = new Map(stored.injections);
    for (const site of byOffset.size === 0 ? [] : injectionSites(file)) {
      const expressions = byOffset.get(site.start)?.map((text) => parseExpression(new Source(stored.path, text)));
      if (expressions !== undefined) injections.set(site, expressions);
    }
    return file;
  });
  const imported = imports.map(([path, index]) => [path, earlier[index] as Instance] as const);
  return { id, name, files: parsed, imports: new Map(imported), injections };
}

/** The nodes that `@tag` or `@embed` can give a value to. */
export function injectionSites(file: File): (Field | Attribute)[] {
  const attributes = (node: Node): Attribute[] =>
    node.kind === "Attribute" ? [node] : childrenOf(node).flatMap(attributes);
  return [...file.attributedFields, ...attributes(file)];
}
