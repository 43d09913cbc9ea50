/** Keeps track of what the printed value refers to outside itself. */
import { components } from "../graph/components.js";
import type { Names, Variable } from "./names.js";
import type { Node } from "./nodes.js";

/** A name that the file declares for a node outside the value. */
export interface Copy {
  readonly node: Node;
  /** Whether it is printed as a definition. */
  readonly closes: boolean;
  /** Whether the node is a `let` of the source. */
  readonly isLet: boolean;
  readonly variable: Variable;
  /** The copies that its text refers to. */
  readonly needs: Set<Copy>;
}

/**
 * How a reference is best printed depends on the other references to its node, which only printing finds. So a value
 * that has any is printed twice, and the first time nothing is put in the place of its reference.
 */
export class Copies {
  private readonly names: Names;
  private readonly rehearsal: Copies | undefined;
  private readonly uses = new Map<Node, number>();
  private readonly open = new Map<Node, Copy>();
  private readonly closed = new Map<Node, Copy>();
  private readonly recursive = new Map<Node, Copy>();
  private readonly neededByValue = new Set<Copy>();
  /** The copy that is being written. */
  current: Copy | undefined = undefined;
  /** The nodes that are being printed in the place of their references. */
  readonly inlined = new Set<Node>();

  constructor(names: Names, rehearsal: Copies | undefined) {
    this.names = names;
    this.rehearsal = rehearsal;
  }

  get isEmpty(): boolean {
    return this.uses.size === 0;
  }

  isUsedOnce(node: Node): boolean {
    return this.rehearsal?.uses.get(node) === 1;
  }

  /** The outermost node around this one that is copied anyway, or else itself. */
  hostOf(node: Node): Node {
    let host = node;
    for (let at = node; at.label !== undefined && at.parent !== undefined; at = at.parent) {
      if (this.rehearsal?.uses.has(at.parent)) host = at.parent;
    }
    return host;
  }

  /** The recursive copy that holds a node. */
  recursiveAround(node: Node): Copy | undefined {
    let found: Copy | undefined;
    for (let at: Node | undefined = node; at !== undefined; at = at.label === undefined ? undefined : at.parent) {
      found = this.rehearsal?.recursive.get(at) ?? found;
    }
    return found;
  }

  refer(node: Node, name: string, closes: boolean, isLet: boolean): Copy {
    const known = closes ? this.closed : this.open;
    const copy = known.get(node) ?? {
      node,
      closes,
      isLet,
      variable: this.names.variable(name, true),
      needs: new Set(),
    };
    known.set(node, copy);
    this.uses.set(node, (this.uses.get(node) ?? 0) + 1);
    (this.current?.needs ?? this.neededByValue).add(copy);
    return copy;
  }

  /** Writes the copies that the value has needed so far, each before those that it needs, and says which ones need themselves. */
  writeAll<T>(write: (copy: Copy) => T): { copy: Copy; text: T; isRecursive: boolean }[] {
    const texts = new Map<Copy, T>();
    const waiting = [...this.neededByValue].reverse();
    this.neededByValue.clear();
    for (let copy = waiting.pop(); copy !== undefined; copy = waiting.pop()) {
      if (texts.has(copy)) continue;
      this.current = copy;
      texts.set(copy, write(copy));
      for (const needed of [...copy.needs].reverse()) waiting.push(needed);
    }
    const indices = new Map(Array.from(texts.keys(), (copy, index) => [copy, index]));
    const successors = Array.from(texts.keys(), ({ needs }) =>
      Array.from(needs, (each) => indices.get(each) as number),
    );
    const onCycles = new Set(components(texts.size, successors).flatMap((group) => (group.length > 1 ? group : [])));
    return Array.from(texts, ([copy, text], index) => {
      const isRecursive = onCycles.has(index) || copy.needs.has(copy);
      if (isRecursive) this.recursive.set(copy.node, copy);
      return { copy, text, isRecursive };
    });
  }
}
