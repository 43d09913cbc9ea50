import type { Label } from "../compile/label.js";
import { type Expr, Op, Shape, type UnifyExpr } from "../compile/program.js";
import { Kind } from "../data/kind.js";
import type { Location } from "../diagnostic/source.js";
import { Bottom, conflict, graver } from "./bottom.js";
import { Builtin } from "./builtin.js";
import { asValidator } from "./call.js";
import type { Context } from "./context.js";
import { decide } from "./decide.js";
import { describe } from "./describe.js";
import { explore } from "./disjunction.js";
import { Env, emptyEnv } from "./env.js";
import { evaluateExpr } from "./expression.js";
import { appended, Fields } from "./fields.js";
import { Group, GroupKind } from "./group.js";
import { isUnnamed } from "./iteration.js";
import { addData, addList, addPackage, addStruct } from "./literals.js";
import { counters, discardTrail, machine } from "./machine.js";
import { meet } from "./meet.js";
import { type Choice, type Conjunct, Flag, Node, type Value } from "./node.js";
import { type Nesting, outermostNesting, Pending } from "./pending.js";
import { addNode, catchUp, type Expansion, resumeCycles } from "./references.js";
import { type Check, Constraint, Disjunction, isAtom, type Scalar, structType, top, typeOf } from "./scalar.js";
import { Schedule } from "./schedule.js";
import { Task } from "./task.js";

/** How an expression stands in the one around it. */
export enum Role {
  Alone,
  Embedded,
}

const none: readonly never[] = [];

/** Gathers the conjuncts of one node into its value. It lives only while the node is under evaluation. */
export class Unifier {
  readonly node: Node;
  /** The height of the evaluation stack, and the length of the trail, when it began. */
  readonly frame: number;
  private readonly trailMark: number;

  scalar: Scalar = top;
  error: Bottom | undefined = undefined;
  /** A node or builtin that is the whole value, because nothing else took part. */
  shared: Node | Builtin | undefined = undefined;
  /** Whether anything has restricted the value. */
  hasContent = false;
  /** Whether anything has that did not come round a structural cycle. */
  hasAcyclicContent = false;
  sawComposite = false;
  private sawTop = false;
  private sawEmbeddedTop = false;
  /** Numbers the structs in the order that they arrive. */
  sequence = 0;

  schedule: Schedule | undefined = undefined;
  expansions: readonly Expansion[] = none;
  /** Their targets, once there are many. */
  expanded: Set<Node> | undefined = undefined;
  cyclicReferences: readonly Expansion[] = none;
  pending: readonly Pending[] = none;
  private openings: readonly Group[] = none;
  /** The choices that a trial prescribes and that no disjunction has taken yet. */
  choices: readonly Choice[];
  made: readonly Choice[] = none;
  /** The term being added, and the last one that was chosen freely. */
  within: Nesting = outermostNesting;
  latest: Nesting = outermostNesting;
  isExploring = false;
  /** The alternative on trial, which stands for the node until the next one does. */
  onTrial: Node | undefined = undefined;
  private wasTrialRead = false;

  // What was asked of the node while it was under evaluation.
  private missedLabels: Set<Label> | undefined = undefined;
  private wasListed = false;
  wasAskedForValue = false;
  wasRead = false;
  /** Counts the times that an answer to one of those has changed. */
  revision = 0;
  /** Tasks that ran too early in a previous attempt, with the number of times. */
  postponed: Map<object, number> | undefined;
  mustRestart = false;

  constructor(node: Node, frame: number, trailMark: number, postponed: Map<object, number> | undefined) {
    this.node = node;
    this.frame = frame;
    this.trailMark = trailMark;
    this.postponed = postponed;
    this.choices = node.trial?.choices ?? none;
  }

  run(conjuncts: readonly Conjunct[]): void {
    for (let i = 0; i < conjuncts.length; i++) {
      const { expr, env, context } = conjuncts[i] as Conjunct;
      this.add(expr, env, context, Role.Alone, ++this.sequence);
    }
    this.schedule?.runQueued();
    if (this.schedule?.hasWork || this.pending.length + this.cyclicReferences.length + this.revision > 0)
      while (this.step());
    if (this.cyclicReferences.length > 0 && !this.isUndecided) resumeCycles(this, true);
    this.schedule?.conclude();
    if (this.node.fields !== undefined) this.node.fields.openings = this.openings;
    if (!this.mustRestart) this.node.value = this.result();
  }

  /** What computes fields may read what a disjunction decides, so it comes last. */
  private step(): boolean {
    const { schedule } = this;
    if (schedule?.runQueued()) return true;
    if (this.cyclicReferences.length > 0 && resumeCycles(this, false)) return true;
    if (this.pending.length > 0 && decide(this)) return true;
    if (this.revision > 0 && catchUp(this)) return true;
    return schedule !== undefined && !this.isUndecided && schedule.runLate();
  }

  /** Whether a disjunction remains that may hold structs or lists, and so must be tried one term at a time. */
  get isUndecided(): boolean {
    return this.pending.length > 0 && this.pending.some((pending) => !pending.terms.areScalars);
  }

  private result(): Value {
    const { node, error } = this;
    if (!this.sawComposite) node.flags |= Flag.ScalarOnly;
    // A cycle cannot change an atom. It is checked when the value is computed again, once the cycle has ended.
    const isProvisional = error?.isReferenceCycle === true && isAtom(this.scalar) && machine.waitsOn !== undefined;
    if (error !== undefined && !isProvisional && !this.mayBeMendedByChoice(error)) return error;
    if (this.pending.length > 0) return explore(this);
    return this.shared ?? this.valueWith(this.scalar);
  }

  private mayBeMendedByChoice(error: Bottom): boolean {
    return (
      error.incomplete &&
      (this.isUndecided || (error.isReferenceCycle && this.pending.length > 0 && this.wasAskedForValue))
    );
  }

  /** The value of the node if `scalar` is all that its scalars leave. */
  valueWith(scalar: Scalar): Value {
    const { fields } = this.node;
    if (fields !== undefined && scalar === structType && !fields.isList && fields.literals.length > 0) return fields;
    if (fields === undefined || !(scalar instanceof Constraint)) return scalar;
    if (fields.isList) return withChecks(fields, scalar);
    const isStruct = (scalar.kinds & Kind.Struct) !== 0 && fields.literals.length > 0;
    return isStruct && (scalar.kinds === Kind.Struct || (scalar === top && !this.staysTop(fields)))
      ? withChecks(fields, scalar)
      : scalar;
  }

  /** Literals that only embed make a struct of `_` once they name a field, yielded or not. */
  private staysTop(fields: Fields): boolean {
    return this.sawEmbeddedTop || (this.sawTop && !this.hasContent && isUnnamed(fields));
  }

  add(expr: Expr, env: Env, context: Context, role: Role, sequence: number): void {
    counters.conjuncts++;
    switch (expr.op) {
      case Op.Atom:
        this.narrow(expr.value, context, expr);
        break;
      case Op.Type:
        this.addValue(typeOf(expr.kinds), expr, context, role);
        break;
      case Op.Struct:
        addStruct(this, expr, env, context, sequence);
        break;
      case Op.Data:
        addData(this, expr, context, sequence);
        break;
      case Op.List:
        if (expr.hasComprehensions) this.enqueue(new Task(expr, env, context, role, this.within));
        else addList(this, expr, env, context, undefined);
        break;
      case Op.Unify:
        this.addOperands(expr, env, context, role, sequence);
        break;
      case Op.Disjoin:
        this.addPending(new Pending(expr, undefined, env, context, role, this.within));
        break;
      case Op.Alias:
        this.add(expr.body, new Env(env, this.node, context), context, role, sequence);
        break;
      case Op.Package:
        addPackage(this, expr, context);
        break;
      case Op.Open:
        this.add(
          expr.operand,
          env,
          context.within(new Group(GroupKind.Open, context.group, this.node)),
          role,
          sequence,
        );
        break;
      default:
        if (expr.shape === Shape.Constant) this.addValue(evaluateExpr(expr, env, context), expr, context, role);
        else this.enqueue(new Task(expr, env, context, role, this.within));
    }
  }

  private addOperands(expr: UnifyExpr, env: Env, context: Context, role: Role, sequence: number): void {
    const folded = expr.shape === Shape.Constant ? evaluateExpr(expr, env, context) : undefined;
    if (folded instanceof Constraint) this.addValue(folded, expr, context, role);
    else for (const operand of expr.operands) this.add(operand, env, context, role, sequence);
  }

  /** Adds what an expression has evaluated to. */
  addValue(value: Value, expr: Expr, context: Context, role: Role): void {
    if (typeof value !== "object") this.narrow(value, context, expr);
    else if (value instanceof Node) addNode(this, value, expr, context, role);
    else if (value instanceof Fields) addNode(this, value.node, expr, context, role);
    else if (value instanceof Bottom) this.fail(value);
    else if (value instanceof Disjunction)
      this.addPending(new Pending(expr, value, emptyEnv, context, role, this.within));
    else if (value instanceof Builtin) this.addBuiltin(value, expr, context);
    else if (value !== top) this.narrow(value, context, expr);
    else if (role === Role.Embedded) this.sawEmbeddedTop = true;
    else this.sawTop = true;
  }

  private addBuiltin(builtin: Builtin, expr: Expr, context: Context): void {
    const validator = this.isOtherwiseEmpty ? undefined : asValidator(builtin, expr);
    if (validator !== undefined) this.narrow(validator, context, expr);
    else if (this.isOtherwiseEmpty) this.shared = builtin;
    else this.fail(conflict(`conflicting values ${describe(builtin)} and others (a function is not a value)`, expr));
  }

  /** Whether the conjunct being added is the only one that will restrict the value. */
  private get isOtherwiseEmpty(): boolean {
    return this.hasNoContent && this.schedule?.hasWork !== true;
  }

  get hasNoContent(): boolean {
    if (this.hasContent || this.error !== undefined || this.shared !== undefined) return false;
    return this.pending.length === 0 && this.cyclicReferences.length === 0;
  }

  private addPending(pending: Pending): void {
    pending.rank = pending.nesting.rank || this.pending.length + this.made.length + 1;
    this.pending = appended(this.pending, pending);
  }

  enqueue(task: Task): void {
    if (this.schedule === undefined) this.schedule = new Schedule(this, task);
    else this.schedule.add(task);
  }

  narrow(scalar: Scalar, context: Context, at: Location): void {
    this.noteContent(context);
    if (
      context.group !== undefined &&
      scalar instanceof Constraint &&
      !scalar.isSelfContained &&
      scalar.checks.some(opensStruct)
    ) {
      this.openings = appended(this.openings, context.group);
      machine.sawOpening = true;
    }
    const result = meet(this.scalar, scalar, at);
    if (result instanceof Bottom) {
      this.fail(result);
    } else if (result !== this.scalar) {
      this.scalar = result;
      if (this.wasAskedForValue) this.revise();
    }
  }

  noteContent(context: Context): void {
    this.hasContent = true;
    if (!context.isCyclic) this.hasAcyclicContent = true;
  }

  fail(error: Bottom): void {
    this.error = graver(this.error, error);
  }

  get fields(): Fields {
    const { node } = this;
    node.fields ??= new Fields(node);
    return node.fields;
  }

  /** A field that was read before all of its conjuncts had arrived starts again, and so does all that read it. */
  reopen(arc: Node): void {
    if (arc.conjuncts === undefined) return;
    arc.reset();
    this.revise();
  }

  noteAppearance(label: Label): void {
    if (this.wasListed || this.missedLabels?.delete(label)) this.revise();
  }

  private revise(): void {
    this.revision++;
    this.wasListed = false;
    discardTrail(this.trailMark);
  }

  whileTrying<T>(alternative: Node, work: () => T): T {
    const mark = machine.trail.length;
    this.onTrial = alternative;
    const result = work();
    this.onTrial = undefined;
    if (this.wasTrialRead) discardTrail(mark);
    this.wasTrialRead = false;
    return result;
  }

  noteTrialRead(): void {
    this.wasTrialRead = true;
  }

  noteMissing(label: Label): void {
    this.missedLabels ??= new Set();
    this.missedLabels.add(label);
  }

  noteListed(): void {
    this.wasRead = true;
    this.wasListed = true;
  }

  noteAskedForValue(): void {
    this.wasAskedForValue = true;
  }

  /** Whether something was told less than the finished node would tell it. */
  get wasReadTooEarly(): boolean {
    return (
      this.wasAskedForValue ||
      this.missedLabels !== undefined ||
      (this.wasRead && (this.isExploring || this.error !== undefined))
    );
  }
}

function opensStruct(check: Check): boolean {
  return check.operator === "call" && check.builtin.opensStruct;
}

function withChecks(fields: Fields, { checks }: Constraint): Fields {
  fields.checks = checks;
  return fields;
}
