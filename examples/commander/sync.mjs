import { Command } from "commander";
import { withConfig } from "cuekit/commander";

const program = new Command("sync").option("--verbose", "Print more");
program
  .command("push")
  .description("Send the files")
  .requiredOption("--remote-url <url>", "Where to send them")
  .option("--max-tries <n>", "How often to try", Number, 3)
  .action(({ remoteUrl, maxTries }) => console.log(`pushing to ${remoteUrl}, at most ${maxTries} times`));

withConfig(program, {
  paths: ["sync.{cue,json,yaml}"],
  types: { "push.max_tries": "int & >0" },
  schemaCommand: "schema",
}).parse();
