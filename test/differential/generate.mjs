// Random programs. Each label has a type and a usual value, so that most of what is generated agrees with itself.
import { operation, phrase, sequence } from "./program.mjs";
import { Chooser } from "./random.mjs";

const usual = { a: 1, b: 2, c: 3, d: 4 };
const numbers = Object.keys(usual);
const structs = ["p", "q"];
const openings = ["...", "...", "[string]: _", "a?: _, b?: _, c?: _, d?: _, p?: _, q?: _"];

class Generator extends Chooser {
  constructor(seed) {
    super(seed);
    /** The top-level structs, and how many of them have been generated. */
    this.names = [];
    this.done = 0;
  }

  program() {
    this.names = this.times(2, 4, (_, index) => this.pick(["#D", "#D", "_h", "v"]) + index);
    const declarations = this.names.map((name) => {
      const field = phrase(`${name}: `, this.struct([], 2, name[0] === "#"));
      this.done++;
      return field;
    });
    const extra = this.times(0, 1, () => phrase(`${this.pick(this.names)}: `, this.literal([], 1, true)));
    const out = this.times(1, 2, () => phrase("out: ", operation("&", [this.name(), this.struct([], 2, false)])));
    const listed = this.chance(0.3) ? ["keys: [for k, _ in out {k}]"] : [];
    return sequence("", "\n", "\n", [...declarations, ...extra, ...out, ...listed]);
  }

  /** An earlier struct, or now and then any, which may make a cycle. */
  name() {
    if (this.chance(0.015)) return this.pick(this.names);
    return this.pick(this.names.slice(0, this.done)) ?? "{}";
  }

  struct(scope, depth, isSchema) {
    const literal = () => this.literal(scope, depth, isSchema);
    const smaller = () => (this.chance(0.4) ? this.name() : this.literal(scope, depth - 1, isSchema));
    return this.choose(
      [10, literal],
      [1.5, () => this.name()],
      [2, () => operation("&", [this.name(), literal()])],
      [0.6, () => operation("&", [smaller(), smaller()])],
      [1.2, () => operation("|", [phrase("*", smaller()), ...this.times(1, 2, smaller)])],
      [0.4, () => operation("|", [smaller(), smaller()])],
      [0.3, () => operation("|", [this.pick(["null", "*null"]), this.pick(this.names)])],
      [0.3, () => phrase("[for x in [", smaller(), "] {x}][0]")],
      [0.3, () => phrase("(", operation("&", [this.name(), phrase("{p: ", literal(), "}")]), ").p")],
      [0.3, () => phrase("close(", this.literal(scope, depth, true), ")")],
    );
  }

  literal(outer, depth, isSchema) {
    const labels = this.times(1, 3, () => this.pick(depth > 0 && this.chance(0.3) ? structs : numbers));
    const scope = [...outer, ...labels];
    // Referring mostly to earlier labels keeps reference cycles rare.
    const inView = (label) => scope.filter((other) => other < label || this.chance(0.1));
    const fields = labels.map((label) => this.field(label, inView(label), depth, isSchema));
    const others = this.times(0, 2, () => this.declaration(scope, depth, isSchema)).filter(() => this.chance(0.6));
    const declarations = this.shuffled([...fields, ...others]);
    const opening = this.chance(isSchema ? 0.93 : 0.3) ? [this.pick(openings)] : [];
    return sequence("{", ", ", "}", [...declarations, ...opening]);
  }

  field(label, scope, depth, isSchema) {
    const mark = this.choose([10, () => ""], [isSchema ? 2 : 0.4, () => "?"], [isSchema ? 0.15 : 0.02, () => "!"]);
    const value =
      label in usual
        ? this.number(
            usual[label],
            scope.filter((other) => other !== label),
            mark !== "",
          )
        : this.struct(scope, depth - 1, isSchema);
    return phrase(`${label}${mark}: `, value);
  }

  declaration(scope, depth, isSchema) {
    const label = this.pick(numbers);
    const body = () =>
      depth > 0
        ? this.literal(scope, depth - 1, isSchema)
        : sequence("{", ", ", "}", [this.field(label, scope, 0, false)]);
    return this.choose(
      [2, () => this.name()],
      [depth > 0 ? 1.5 : 0, () => this.struct(scope, depth - 1, isSchema)],
      [3, () => phrase(`if ${this.condition(scope)} `, body())],
      [1, () => phrase("for k, v in ", this.chance(0.5) ? this.name() : this.literal(scope, 0, false), " {(k): v}")],
      [0.5, () => phrase("for _ in [1, 2] ", body())],
      [0.7, () => phrase(`("${label}"): `, this.number(usual[label], scope, false))],
      [1, () => phrase(`[=~"^[a-d]"]: `, this.pick(["int", ">0", "number", "*9 | int"]))],
      [0.7, () => phrase(`["${label}"]: `, this.number(usual[label], [], true))],
      [depth > 0 ? 0.7 : 0, () => phrase(`[=~"^[pq]"]: `, this.struct(scope, 0, isSchema))],
      [0.5, () => phrase(`_${label}: `, this.number(usual[label], scope, true))],
    );
  }

  condition(scope) {
    const label = this.pick(scope);
    const inner = this.pick(numbers);
    if (label === undefined || this.chance(0.15)) return this.pick(["true", "false"]);
    if (!(label in usual)) return `${label}.${inner} ${this.pick(["==", "!="])} _|_`;
    return this.pick([
      `${label} == ${usual[label]}`,
      `${label} > 0`,
      `${label} > 2`,
      `${label} != _|_`,
      `${label} == _|_`,
    ]);
  }

  number(value, scope, mayBeOpen) {
    const other = this.pick(scope.filter((label) => label in usual));
    const derived = other === undefined ? `${value}` : `${other} + ${value - usual[other]}`;
    const selected = () =>
      `${this.pick([...scope.filter((label) => !(label in usual)), this.name()])}.${numbers[value - 1]}`;
    return this.choose(
      [10, () => `${value}`],
      [0.04, () => `${value + 1}`],
      [mayBeOpen ? 8 : 0.1, () => this.pick(["int", ">0", "_", `${value} | ${value + 1}`])],
      [3, () => operation("|", [`*${value}`, this.pick(["int", "int", `${value + 1}`, "string"])])],
      [0.8, () => operation("|", [`*${value + 1}`, this.pick(["int", `${value}`])])],
      [0.4, () => operation("|", [`${this.pick(["", "*"])}(*${value} | ${value + 2})`, `${value + 1}`])],
      [2, () => derived],
      [1, () => operation("&", [derived, this.pick(["int", `${value}`, "<10"])])],
      [0.8, () => operation("|", [`*(${derived})`, `${value}`])],
      [0.8, () => operation("|", [`*${selected()}`, `${value}`])],
      [0.08, selected],
    );
  }
}

export function generate(seed) {
  return new Generator(seed).program();
}
