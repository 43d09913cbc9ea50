import { isRegular, type Label } from "../compile/label.js";
import { Presence } from "../compile/program.js";
import { settle } from "./evaluate.js";
import { machine } from "./machine.js";
import type { Node } from "./node.js";
import { isAtom } from "./scalar.js";

/** How firmly a field is there. On request, a required field whose value is a single atom counts as regular. */
export function presenceOf(arc: Node): Presence {
  const isFilled = arc.presence === Presence.Required && machine.session.fillsRequired && isAtom(settle(arc).value);
  return isFilled ? Presence.Regular : arc.presence;
}

/** Whether a field counts as data: it is there, and is neither a definition nor hidden. */
export function isRegularField(arc: Node): boolean {
  return presenceOf(arc) === Presence.Regular && isRegular(arc.label as Label);
}
