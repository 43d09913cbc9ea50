import path from "node:path";
import { Command, CommanderError } from "commander";
import { inFolder } from "../../../../test/transcript.js";
import { withConfig } from "../../src/commander/index.js";

/** A program that neither exits nor prints. What it would have printed is in `printed`. */
export function quietProgram() {
  const printed = { out: "", err: "" };
  const program = new Command("sync").exitOverride().configureOutput({
    writeOut: (text) => {
      printed.out += text;
    },
    writeErr: (text) => {
      printed.err += text;
    },
  });
  return Object.assign(program, { printed });
}

export const pushTypes = { types: { "push.max_tries": "int" } };

export function declarePush(program) {
  program.option("--verbose", "Print more");
  program
    .command("push")
    .description("Send the files")
    .requiredOption("--remote-url <url>", "Where to send them")
    .option("--max-tries <n>", "", Number, 3);
}

/**
 * Runs a command line in a folder whose files are the default config. `@/` in a word stands for that folder.
 * `options` are those of the command that ran and of its parents, if one did.
 */
export function parse(declare, files, line, options = {}) {
  return inFolder(files, (root) => {
    const program = quietProgram();
    const result = { program, status: 0, options: undefined, running: undefined };
    const record = (command) => {
      command.commands.forEach(record);
      command.action(() => {
        const { config, ...given } = command.optsWithGlobals();
        Object.assign(result, { options: given, running: command });
      });
    };
    declare(program);
    record(program);
    withConfig(program, { paths: [path.join(root, "*")], ...options });
    try {
      program.parse(
        line
          .split(" ")
          .filter(Boolean)
          .map((word) => word.replace("@", root)),
        { from: "user" },
      );
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      result.status = error.exitCode;
    }
    return { ...result, out: program.printed.out, err: program.printed.err.replaceAll(root, "@") };
  });
}
