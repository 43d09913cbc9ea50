import path from "node:path";
import { diagnosticsOf } from "@cuekit/core/diagnostic/failure.js";
import { blameInputs } from "./bad-input.js";
import { checkFormatting } from "./fmt.js";
import { readSettings } from "./inputs.js";
import { render } from "./render.js";
import { Report } from "./report.js";
import { Secrets } from "./secrets.js";
import { vet } from "./vet.js";
import { Workspace } from "./workspace.js";

const commands = { render, vet, fmt: checkFormatting };

export async function main(): Promise<void> {
  const root = process.env.GITHUB_WORKSPACE || process.cwd();
  const secrets = new Secrets();
  const report = new Report(new Workspace(path, root), secrets);
  try {
    const settings = await readSettings(root, secrets);
    const { command, disk, job } = settings;
    await commands[command](settings, report, secrets).catch((error: unknown) => {
      throw blameInputs(error, disk, job, command === "vet" ? "schema" : "expression");
    });
  } catch (error) {
    for (const diagnostic of diagnosticsOf(error)) report.error(diagnostic);
  }
  report.finish();
}
