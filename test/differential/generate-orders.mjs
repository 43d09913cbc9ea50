// Random programs in which nothing conflicts, and which show both field order and the order of iteration.
import { operation, phrase, sequence } from "./program.mjs";
import { Chooser } from "./random.mjs";

const leaves = ["a", "b", "c", "d", "e", "f"];
const structs = ["p", "q"];

class Generator extends Chooser {
  names = [];

  program() {
    const declarations = this.times(1, 4, (_, index) => {
      const name = this.pick(["#D", "#D", "_h", "_h"]) + index;
      const fields = this.times(1, this.chance(0.3) ? 2 : 1, () =>
        phrase(`${name}: `, this.struct(2, name[0] === "#")),
      );
      this.names.push(name);
      return fields;
    }).flat();
    const out = this.times(1, 2, () => phrase("out: ", this.struct(2, false)));
    const listings = [
      "keys: [for k, _ in out {k}]",
      ...structs.map((label) => `${label}Keys: [if out.${label} != _|_ for k, _ in out.${label} {k}]`),
    ];
    const all = this.chance(0.5) ? [...declarations, ...out] : this.shuffled([...declarations, ...out]);
    const cut = this.chance(0.4) ? Math.floor(this.random() * all.length) : all.length;
    return phrase(
      sequence("package p\n", "\n", "\n", all.slice(0, cut)),
      sequence("-- more.cue --\npackage p\n", "\n", "\n", [...all.slice(cut), ...listings]),
    );
  }

  name() {
    return this.pick(this.names) ?? "{}";
  }

  struct(depth, isSchema) {
    const literal = () => this.literal(depth, isSchema);
    const operand = () => (this.chance(0.5) ? this.name() : literal());
    return this.choose(
      [8, literal],
      [2.5, () => this.name()],
      [4, () => operation("&", [this.name(), literal()])],
      [1, () => operation("&", this.times(2, 3, operand))],
      [0.7, () => operation("|", [phrase("*", operand()), this.pick(["null", "{...}"])])],
      [0.3, () => operation("|", ["null", operand()])],
      [0.4, () => phrase("(", operation("&", [this.name(), phrase("{p: ", literal(), "}")]), ").p")],
      [0.3, () => phrase("[for x in [", operand(), "] {x}][0]")],
    );
  }

  literal(depth, isSchema) {
    const declarations = this.times(1, 3, () => this.declaration(depth, isSchema));
    const opening = this.pick(["...", "...", `${this.shuffled([...leaves, ...structs]).join("?: _, ")}?: _`]);
    return sequence("{", ", ", "}", [...declarations, ...(isSchema ? [opening] : [])]);
  }

  declaration(depth, isSchema) {
    const [leaf, other] = [this.pick(leaves), this.pick(leaves)];
    const mark = this.chance(isSchema ? 0.3 : 0.05) ? "?" : "";
    const inner = () => this.struct(depth - 1, isSchema);
    const body = () => this.literal(depth - (this.chance(0.6) ? 1 : 0), false);
    const deep = depth > 0 ? 1 : 0;
    return this.choose(
      [8, () => `${leaf}${mark}: 1`],
      [5 * deep, () => phrase(`${this.pick(structs)}${mark}: `, inner())],
      [1, () => this.name()],
      [0.3 * deep, inner],
      [1.5 * deep, () => phrase(`if ${this.chance(0.8)} `, body())],
      [0.5 * deep, () => phrase(`${leaf}: 1, if ${leaf} == 1 `, body())],
      [0.7, () => `if ${this.chance(0.8)} {${leaf}: 1}`],
      [1, () => `for k in ["${leaf}", "${other}"] {(k): 1}`],
      [0.8, () => `for k, v in ${this.name()} {(k): v}`],
      [0.4 * deep, () => phrase(`for k in ["q", "p"] {(k): `, inner(), "}")],
      [0.3, () => `("${leaf}"): 1`],
      [0.7 * deep, () => phrase(`[=~"^[pq]"]: `, inner())],
    );
  }
}

export function generateOrders(seed) {
  return new Generator(seed).program();
}
