/**
 * `cue` evaluates a whole package in order, so selecting from a struct fails if that came earlier and has an error
 * anywhere. We evaluate only what is asked for, and look at those structs afterwards.
 */

import type { Bottom } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { plainExpr } from "./finalize.js";
import { machine, type Selection } from "./machine.js";
import { type Node, State } from "./node.js";
import { errorsOf } from "./validate.js";

export function errorsOfSelections(result: Node): Bottom[] {
  const { selections } = machine;
  machine.selections = undefined;
  const errors = (selections ?? [])
    .filter((selection) => !isKnownSound(selection.container) && comesFirst(selection))
    .flatMap(({ container }) => errorsOf(container, "consistent"));
  machine.selections = selections;
  const siblings =
    result.label === undefined || result.parent?.parent !== undefined ? undefined : result.parent?.fields;
  return [
    ...errors,
    ...(siblings === undefined ? [] : disallowedFields(siblings).filter(({ node }) => node === result)),
  ];
}

/** Lays the selections from `mark` on to `owner`, so that they keep none of the nodes beneath it alive. */
export function forgetReaders(mark: number, owner: Node): void {
  const { selections = [] } = machine;
  let kept = mark;
  for (let i = mark; i < selections.length; i++) {
    const { container, reader } = selections[i] as Selection;
    if (isKnownSound(container)) continue;
    selections[kept++] = { container, reader: ancestorAt(reader, owner.depth) === owner ? owner : reader };
  }
  selections.length = kept;
}

function isKnownSound(node: Node): boolean {
  return node.state === State.Finalized ? node.fault === undefined : plainExpr(node) !== undefined;
}

function comesFirst({ container, reader }: Selection): boolean {
  if (container.parent === undefined) return false;
  if (reader === undefined) return true;
  const depth = Math.min(container.depth, reader.depth);
  let a = ancestorAt(container, depth) as Node;
  let b = ancestorAt(reader, depth) as Node;
  if (a === b) return false;
  while (a.parent?.origin !== b.parent?.origin) {
    a = a.parent?.origin as Node;
    b = b.parent?.origin as Node;
  }
  if (a.parent === undefined) return ancestorAt(reader, 1)?.label === undefined;
  if (b.label === undefined) return b.depth === 1;
  if (typeof b.label === "number") return typeof a.label !== "number" || a.label < b.label;
  const { fields } = a.parent;
  return fields !== undefined && fields.positionOf(a) < fields.positionOf(b);
}

function ancestorAt(node: Node | undefined, depth: number): Node | undefined {
  let at = node;
  while (at !== undefined && at.depth > depth) at = at.parent;
  return at?.depth === depth ? at.origin : undefined;
}
