import { compile } from "cuekit";
import { Workflow } from "cuekit/flow";

const value = compile(`
  b: {op: "double", in: a.out + 1, out: int}
  a: {op: "double", in: 3, out: int}
`);

const double = async (task) => ({ out: 2 * task.value.lookup("in").decode() });

const workflow = new Workflow(value, (candidate) => (candidate.lookup("op").exists ? double : undefined), {
  onUpdate: (_, task) => console.log(task ? `${task.path} is done` : "starting"),
});
const result = await workflow.run({ signal: AbortSignal.timeout(60_000) });
console.log(result.lookup("b.out").decode());
