/** Keeps what is marked `@secret()` out of code for browsers. */
import { type Atom, type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import { CueError, cueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import { pathOf } from "@cuekit/core/eval/diagnose.js";
import type { Node } from "@cuekit/core/eval/node.js";
import type { Disk } from "@cuekit/core/load/index.js";
import { formatNumber, isNum } from "@cuekit/core/number/index.js";
import { findAttributes } from "@cuekit/core/render/attributes.js";
import type { Evaluation } from "@cuekit/core/render/index.js";
import { findMarked } from "@cuekit/core/render/marked.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import type * as ast from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";
import { buildInstance, type Instance, Value } from "@cuekit/core/value/index.js";
import type { Slice } from "../slice/slicer.js";

export const SECRET = "secret";

/** Shorter text turns up in other values by chance. */
const SHORTEST_TRACEABLE = 4;

export function marksSecrets(disk: Disk): boolean {
  const marks = findAttributes(disk, SECRET);
  const stray = marks.find(({ field }) => field === undefined);
  if (stray !== undefined) throw cueError("usage", "@secret() must follow the value of a field", stray);
  return marks.length > 0;
}

/** Throws if the value holds a secret field, or the text of one. It is evaluated here, to see all that goes into it. */
export function refuseSecrets(evaluate: () => Evaluation): void {
  let asked: Value | undefined;
  const { atoms } = findMarked(SECRET, () => {
    const { root, value, instances } = evaluate();
    const all = new Set<Instance>(instances);
    for (const { imports } of all) for (const instance of imports.values()) all.add(instance);
    asked = value;
    return [root, value, ...[...all].slice(instances.length).map((each) => buildInstance(each, standardLibrary))];
  });
  const texts = atoms.map(textOf).filter((text) => text.length >= SHORTEST_TRACEABLE);
  const diagnostics: Diagnostic[] = [];
  const holdsSecret = (atom: Atom): boolean => texts.some((text) => textOf(atom).includes(text));
  const visit = (value: Value, data: Data): void => {
    if (isSecret(value)) {
      diagnostics.push(refusal(value, "it is marked @secret()"));
    } else if (data instanceof DataStruct) {
      for (const [index, key] of data.keys.entries()) visit(value.lookup([key]), data.values[index] as Data);
    } else if (data instanceof DataList) {
      for (const [index, item] of data.items.entries()) visit(value.lookup([index]), item);
    } else if (holdsSecret(data)) {
      diagnostics.push(refusal(value, "it holds the value of a field marked @secret()"));
    }
  };
  if (asked !== undefined) visit(asked, asked.toData());
  if (diagnostics.length > 0) throw new CueError(diagnostics);
}

/** The secret fields with a value among those that a validator would ship. A constraint alone is no secret. */
export function secretsIn({ values, sites }: Slice): string[] {
  const evaluated = values.flatMap(({ node, world }) => {
    const value = new Value(node, world, pathOf(node));
    const { paths, atoms } = findMarked(SECRET, () => [value]);
    if (atoms.length > 0) return paths;
    return node.parent !== undefined && isSecret(new Value(node.parent, world)) ? [value.path] : [];
  });
  if (evaluated.length > 0) return [...new Set(evaluated.map((path) => path.join(".")))];
  // Optional fields, patterns and alternatives have no value until data comes, but their text is shipped.
  return sites.flatMap(({ part: { file }, declaration: { start, end } }) =>
    file.attributedFields
      .filter(
        (field) => start <= field.start && field.end <= end && field.attributes.some(({ name }) => name === SECRET),
      )
      .filter((field) => spellsValue(field.value))
      .map(({ label }) => file.source.text.slice(label.start, label.end)),
  );
}

/** Whether a literal stands as a value or a default, and not as a bound, an argument or one of several choices. */
function spellsValue(node: ast.Node): boolean {
  if (node.kind === "Literal") return node.value !== "" && node.value !== null;
  if (node.kind === "Field") return spellsValue(node.value);
  if (node.kind === "Call" || (node.kind === "Unary" && node.operator !== "*")) return false;
  const isChoice = node.kind === "Binary" && node.operator === "|";
  return childrenOf(node).some((child) => !(isChoice && child.kind === "Literal") && spellsValue(child));
}

/** Whether it is a marked field, lies within one, or refers to one of those. */
function isSecret(start: Value): boolean {
  const nodes = new Set<Node>([start.node]);
  for (const node of nodes) {
    const value = new Value(node, start.world);
    if (value.attributes(SECRET).length > 0) return true;
    const parts = [value, ...(value.operands()?.values ?? [])];
    for (const next of [node.parent, ...parts.map((part) => part.dereference()?.node)]) if (next) nodes.add(next);
  }
  return false;
}

function textOf(atom: Atom): string {
  if (atom instanceof Uint8Array) return decodeUtf8(atom);
  if (isNum(atom)) return formatNumber(atom);
  return typeof atom === "string" ? atom : "";
}

function refusal({ path, position }: Value, reason: string): Diagnostic {
  return {
    code: "usage",
    message: `cannot be sent to a browser: ${reason}`,
    path,
    // The line may hold the secret.
    positions: position === undefined ? [] : [{ ...position, lineText: "" }],
    hint: 'import a part without it, as in "?expression=public", or import this in server code only',
  };
}
