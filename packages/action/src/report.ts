/** All that the step shows goes through here, so that secrets stay out of it and text stays text. */
import { error, info, warning } from "@actions/core";
import { type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import { systemReason } from "@cuekit/core/load/node-host.js";
import type { Secrets } from "./secrets.js";
import { Summary } from "./summary.js";
import type { Workspace } from "./workspace.js";

export class Report {
  readonly workspace: Workspace;
  private readonly secrets: Secrets;
  private readonly summary = new Summary();
  /** The runner reads no commands between this and its end, so users' text must not be able to guess it. */
  private token: string | undefined;

  constructor(workspace: Workspace, secrets: Secrets) {
    this.workspace = workspace;
    this.secrets = secrets;
  }

  note(text: string): void {
    this.log(text);
    this.summary.addNote(text);
  }

  file(name: string, state: string): void {
    const shown = this.secrets.redact(name);
    this.log(`${shown}: ${state}`);
    this.summary.addRow("Files", shown, state);
  }

  diff(text: string): void {
    const shown = this.secrets.redact(this.secrets.redactDiff(text));
    this.log(shown);
    this.summary.addDiff(shown);
  }

  warn(diagnostic: Diagnostic): void {
    this.annotate(warning, "Warnings", diagnostic);
  }

  error(diagnostic: Diagnostic): void {
    this.annotate(error, "Errors", diagnostic);
    // `setFailed` would take one of the ten annotations that are shown.
    process.exitCode = 1;
  }

  finish(): void {
    const file = process.env.GITHUB_STEP_SUMMARY;
    try {
      if (file) this.summary.write(file);
    } catch (cause) {
      warning(`cannot write the job summary: ${systemReason(cause)}`);
    }
  }

  private annotate(emit: typeof error, table: "Errors" | "Warnings", original: Diagnostic): void {
    const diagnostic = this.secrets.redactDiagnostic(original);
    const { positions, hint } = diagnostic;
    const nameOf = (file: string): string => this.secrets.redact(this.workspace.nameOf(file));
    const places = positions.map(({ file, line, column }) => `${nameOf(file)}:${line}:${column}`);
    const message = this.secrets.redact(headline(diagnostic) + (hint === undefined ? "" : `\nhint: ${hint}`));
    const at = positions.find(({ file }) => this.workspace.holds(file));
    const properties = at === undefined ? {} : { file: nameOf(at.file), startLine: at.line, startColumn: at.column };
    emit([message, ...places.map((place) => `    ${place}`)].join("\n"), properties);
    this.summary.addRow(table, places[0] ?? "", message);
  }

  private log(text: string): void {
    this.token ??= crypto.randomUUID();
    info(`::stop-commands::${this.token}\n${text.replace(/\n$/, "")}\n::${this.token}::`);
  }
}
