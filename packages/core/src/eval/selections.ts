/**
 * `cue` evaluates a whole package in order, so selecting from a struct fails if that came earlier and has an error
 * anywhere. We evaluate only what is asked for, and look at those structs afterwards.
 */

import type { Bottom } from "./bottom.js";
import { disallowedFields } from "./closedness.js";
import { isPlainData } from "./finalize.js";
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
    selections[kept++] = { container, reader: ancestry(reader)[owner.depth] === owner ? owner : reader };
  }
  selections.length = kept;
}

function isKnownSound(node: Node): boolean {
  return node.state === State.Finalized ? node.fault === undefined : isPlainData(node);
}

function comesFirst({ container, reader }: Selection): boolean {
  if (container.parent === undefined) return false;
  const [own, other] = [ancestry(container), ancestry(reader)];
  if (own[0] !== other[0]) return reader === undefined || other[1]?.label === undefined;
  const level = own.findIndex((node, index) => node !== other[index]);
  const [a, b] = [own[level], other[level]];
  if (a === undefined || b === undefined) return false;
  if (b.label === undefined) return level === 1;
  if (typeof b.label === "number") return typeof a.label !== "number" || a.label < b.label;
  return (a.parent?.fields?.positionOf(a) ?? -1) < (a.parent?.fields?.positionOf(b) ?? -1);
}

function ancestry(node: Node | undefined): Node[] {
  const nodes: Node[] = [];
  for (let at = node; at !== undefined; at = at.parent) nodes.push(at.origin);
  return nodes.reverse();
}
