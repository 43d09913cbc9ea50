import type { Node } from "./node.js";

export enum GroupKind {
  /** What one reference brought. */
  Reference,
  /** The same, if it names a definition: closed at every depth. */
  Definition,
  /** The argument of `close`: closed at its own node only. */
  Close,
  /** A struct literal that has embeddings. As in `cue`, one within another's embedding counts as a part of that other. */
  Literal,
  /** The files of a package, if they have embeddings. */
  Package,
  /** One embedding of a literal, or one iteration of a comprehension in it. */
  Embedding,
  /** The operand of `...`, in which nothing closes. */
  Open,
}

const none: readonly Group[] = [];

/** Conjuncts that belong together for closedness. Groups nest as the expressions that brought them do. */
export class Group {
  readonly kind: GroupKind;
  readonly node: Node;
  readonly parent: Group | undefined;
  /** A node is unified once however many references bring it, so a group can lie within several. */
  otherParents: (Group | undefined)[] | undefined = undefined;
  readonly isOpened: boolean;
  /** The literal or package that this is, or lies within. */
  readonly embedder: Group | undefined;
  /** Whether it lies within an embedding of a literal. */
  readonly isEmbedded: boolean;
  /** Whether it is or lies within any embedding. */
  readonly liesInEmbedding: boolean;
  /** Scratch space for walks over the groups. */
  visit = 0;
  bit = 0;
  private knownClosers: readonly Group[] | undefined = undefined;

  constructor(kind: GroupKind, parent: Group | undefined, node: Node) {
    this.kind = kind;
    this.node = node;
    this.parent = parent;
    this.isOpened = kind === GroupKind.Open || parent?.isOpened === true;
    this.embedder = kind === GroupKind.Literal || kind === GroupKind.Package ? this : parent?.embedder;
    this.liesInEmbedding = kind === GroupKind.Embedding || parent?.liesInEmbedding === true;
    this.isEmbedded =
      parent?.isEmbedded === true || (kind === GroupKind.Embedding && this.embedder?.kind === GroupKind.Literal);
  }

  addParent(parent: Group | undefined): void {
    if (parent === this.parent || this.otherParents?.includes(parent)) return;
    this.otherParents ??= [];
    this.otherParents.push(parent);
    this.knownClosers = undefined;
  }

  /** The closed groups among this one and those around it. */
  get closers(): readonly Group[] {
    return this.knownClosers ?? this.findClosers();
  }

  private findClosers(): readonly Group[] {
    this.knownClosers = none; // References can form a cycle.
    let closers = this.parent?.closers ?? none;
    if (this.otherParents !== undefined) {
      closers = [...new Set([closers, ...this.otherParents.map((other) => other?.closers ?? none)].flat())];
    }
    if (!this.isOpened && (this.kind === GroupKind.Definition || this.kind === GroupKind.Close)) {
      closers = [...closers, this];
    }
    this.knownClosers = closers;
    return closers;
  }
}

let lastVisit = 0;

/** A mark that no group bears yet. */
export function newVisit(): number {
  return ++lastVisit;
}
