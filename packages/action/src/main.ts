import { diagnosticsOf } from "@cuekit/core/diagnostic/failure.js";
import { checkFormatting } from "./fmt.js";
import { readSettings } from "./inputs.js";
import { render } from "./render.js";
import { Report } from "./report.js";
import { Secrets } from "./secrets.js";
import { vet } from "./vet.js";

const commands = { render, vet, fmt: checkFormatting };

async function main(): Promise<void> {
  const workspace = process.env.GITHUB_WORKSPACE || process.cwd();
  const secrets = new Secrets();
  const report = new Report(workspace, secrets);
  try {
    const settings = await readSettings(workspace, secrets);
    await commands[settings.command](settings, report, secrets);
  } catch (error) {
    for (const diagnostic of diagnosticsOf(error)) report.error(diagnostic);
  }
  await report.finish();
}

main();
