import { compile } from "@cuekit/core/index.js";
import { abort, Workflow } from "@cuekit/tools/flow/index.js";

const usual = {
  x2: async ({ value }) => ({ out: 2 * value.lookup("in").decode() }),
  list: () => ({ out: [1, 2] }),
  pass: () => undefined,
  abort: () => abort,
  fail: () => Promise.reject(new Error("no good")),
};

/** A workflow in which a task is a struct with `op`. `started` has the paths of the tasks whose runners were called. */
export function flow(input, { runners = {}, ...options } = {}) {
  const started = [];
  const recognize = (value) => {
    const op = value.lookup("op");
    if (!op.exists) return undefined;
    const runner = { ...usual, ...runners }[op.decode()];
    if (runner === undefined) throw new Error(`unknown op ${op.decode()}`);
    return (task) => {
      started.push(task.path);
      return runner(task);
    };
  };
  const workflow = new Workflow(typeof input === "string" ? compile(input) : input, recognize, options);
  return Object.assign(workflow, { started });
}

export const states = ({ tasks }) => Object.fromEntries(tasks.map(({ path, state }) => [path, state]));

export const x2 = (input) => `{op: "x2", in: ${input}, out: int}`;
