/** The options of the two blocks. Their names are promised for good. */
import { type Job, parseJob } from "@cuekit/provision/job.js";
import type { Block, Schema } from "./block.js";

const text = { type: "string" } as const;
const flag = { type: "bool" } as const;
const list = { type: "list" } as const;

/** What to evaluate, which is all that the data source takes. */
export const valueSchema = {
  dir: text,
  module: text,
  module_root: text,
  package: text,
  files: list,
  tags: list,
  inject_vars: flag,
  values: text,
  fill_required: flag,
  expression: text,
  serialize: text,
  engine: text,
} as const satisfies Schema;

export const provisionerSchema = {
  ...valueSchema,
  dest: { type: "string", required: true },
  tree: flag,
  file_mode: text,
  owner: text,
  group: text,
  use_sudo: flag,
} as const satisfies Schema;

export type Options = Block<typeof provisionerSchema>;

/** Throws if the options make no sense. An empty string, which is how HCL variables say "unset", is no option. */
export function jobOf(options: Options): Job {
  const { module, module_root } = options;
  if (module && module_root && module !== module_root) throw new Error("set module or module_root, but not both");
  if (options.files?.includes("-")) throw new Error('files: "-" is standard input, which belongs to Packer');
  return parseJob({
    dir: options.dir || undefined,
    module: module || module_root || undefined,
    package: options.package || undefined,
    files: options.files,
    tags: options.tags,
    injectVars: options.inject_vars,
    values: options.values,
    fillRequired: options.fill_required,
    expression: options.expression,
    serialize: options.serialize,
    engine: options.engine || undefined,
    dest: options.dest,
    tree: options.tree,
    fileMode: options.file_mode,
    owner: options.owner,
    group: options.group,
  });
}
