/** `cuekit/commander`: a commander program's flags from config files. */
import { CueError, type Value } from "@cuekit/core/index.js";
import type { Command, Option } from "commander";
import { compileSchema, configure } from "./apply.js";
import { type LoadOptions, loadConfigFiles } from "./files.js";
import { onParsed } from "./internals.js";
import { publishedSchema } from "./schema.js";
import { type KeyOptions, sectionOf } from "./sections.js";

export { type KeyOptions, type LoadOptions, loadConfigFiles };

export interface WithConfigOptions extends KeyOptions {
  /** The files to read unless `--config` is given. They may be patterns, and need not exist. */
  readonly paths?: readonly string[] | undefined;
  /** The name of a subcommand to add, which prints the config's schema. */
  readonly schemaCommand?: string | undefined;
}

/** Adds `--config` to a program, and fills its options from those files whenever it parses a command line. */
export function withConfig<Program extends Command>(program: Program, options: WithConfigOptions = {}): Program {
  const { paths = [], schemaCommand } = options;
  const option = program
    .createOption("--config <pattern>", "read options from these files; can be repeated")
    .argParser((pattern, previous: string[] = []) => (previous === paths ? [pattern] : [...previous, pattern]));
  program.addOption(paths.length === 0 ? option : option.default(paths, paths.join(", ")));

  const ignored = new Set<Option | Command>([option]);
  if (schemaCommand !== undefined) {
    const command = program.command(schemaCommand).description("print the schema of the config files, in CUE");
    command.action(() => program.configureOutput().writeOut?.(publishedSchema(sectionOf(program, options, ignored))));
    ignored.add(command);
  }

  return configuring(program, options, ignored, () => {
    const patterns: readonly string[] = program.getOptionValue("config") ?? paths;
    return loadConfigFiles(patterns, { mustExist: patterns !== paths });
  });
}

/** Fills a program's options from a value whenever it parses a command line. */
export function applyConfig<Program extends Command>(
  program: Program,
  config: Value,
  options: KeyOptions = {},
): Program {
  return configuring(program, options, new Set(), () => config);
}

function configuring<Program extends Command>(
  program: Program,
  options: KeyOptions,
  ignored: ReadonlySet<Option | Command>,
  load: () => Value,
): Program {
  onParsed(program, (running, checkMandatory) => {
    // The schema is most wanted when the config is broken or missing.
    if (ignored.has(running)) return;
    const root = sectionOf(program, options, ignored);
    const schema = compileSchema(root);
    try {
      configure(root, schema, load(), running);
    } catch (error) {
      if (!(error instanceof CueError)) throw error;
      program.error(`error: invalid config: ${error.message}`, { exitCode: 1, code: "cuekit.invalidConfig" });
    }
    checkMandatory();
  });
  return program;
}
