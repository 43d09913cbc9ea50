/** The top-level fields of a value, as outputs and as environment variables. */
import { exportVariable } from "@actions/core";
import { type Data, DataStruct } from "@cuekit/core/data/data.js";
import { byteLength } from "@cuekit/core/data/text.js";
import { mapAll } from "@cuekit/core/load/index.js";
import { errorAt } from "@cuekit/core/render/index.js";
import type { Outcome } from "@cuekit/provision/outcome.js";
import { badInput } from "./bad-input.js";
import { compactJson, textOf } from "./text.js";

/** Variables that decide which code the runner, a shell or a loader runs. Windows ignores their case. */
const takesOver =
  /^(PATH|PATHEXT|COMSPEC|PSMODULEPATH|HOME|NODE_(OPTIONS|PATH)|BASH_ENV|BASHOPTS|SHELLOPTS|PS4|IFS|GCONV_PATH|(GITHUB|RUNNER|ACTIONS|LD|DYLD)_.*)$/i;

/** Linux starts no process that has a longer `name=value`. */
const MOST_VARIABLE_BYTES = 128 * 1024 - 1;

/** Says what is wrong with a field, if anything. */
type Rule = (name: string, text: string) => string | undefined;

export function outputsOf(outcome: Outcome, reserved: readonly string[]): Map<string, string> {
  return fieldsOf(outcome, "outputs", (name) => {
    if (!/^[A-Za-z_][\w-]*$/.test(name)) return "is not a valid name: use letters, digits, _ and -";
    return reserved.includes(name.toLowerCase()) ? "clashes with an output of the Action itself" : undefined;
  });
}

export function environmentOf(outcome: Outcome): Map<string, string> {
  return fieldsOf(outcome, "env", (name, text) => {
    if (!/^[A-Za-z_]\w*$/.test(name)) return "is not a valid name: use letters, digits and _";
    if (takesOver.test(name)) return "would take over the runner";
    if (text.includes("\0")) return "holds a NUL character";
    return byteLength(`${name}=${text}`) > MOST_VARIABLE_BYTES
      ? "is over 128 KiB; set dest to write a file"
      : undefined;
  });
}

export function setEnvironment(variables: ReadonlyMap<string, string>): void {
  for (const [name, text] of variables) exportVariable(name, text);
}

function fieldsOf({ data, value }: Outcome, input: string, rule: Rule): Map<string, string> {
  if (!(data instanceof DataStruct)) throw badInput(input, "needs a value that is a struct");
  const taken = new Map<string, string>();
  const entries = mapAll([...data.keys.entries()], ([index, name]) => {
    const refuse = (problem: string): never => {
      const subject = { path: [], position: value?.lookup([name]).position };
      throw errorAt(subject, "usage", `input ${input}: the field ${JSON.stringify(name)} ${problem}`);
    };
    const twin = taken.get(name.toLowerCase());
    if (twin !== undefined) refuse(`clashes with "${twin}", since the runner may ignore case`);
    taken.set(name.toLowerCase(), name);
    const text = fieldText(data.values[index] as Data) ?? refuse("holds bytes that are not text");
    const problem = rule(name, text);
    return problem === undefined ? ([name, text] as const) : refuse(problem);
  });
  return new Map(entries);
}

function fieldText(data: Data): string | undefined {
  if (data instanceof Uint8Array) return textOf(data);
  return typeof data === "string" ? data : compactJson(data);
}
