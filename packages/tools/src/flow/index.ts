/** `cuekit/flow`. All that it exports is promised for good. */
export { abort, type Recognizer, type Runner, type Statistics, type Task, type TaskState } from "./task.js";
export { Workflow, type WorkflowOptions } from "./workflow.js";
