/** All that the step shows goes through here, so that secrets stay out of it and text stays text. */
import path from "node:path";
import { type AnnotationProperties, error, info, warning } from "@actions/core";
import { type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import { isWithin, slashPath } from "@cuekit/core/load/host.js";
import type { Secrets } from "./secrets.js";
import { Summary } from "./summary.js";

export class Report {
  private readonly workspace: string;
  private readonly secrets: Secrets;
  private readonly summary = new Summary();
  /** The runner reads no commands between this and its end, so users' text must not be able to guess it. */
  private token: string | undefined;

  constructor(workspace: string, secrets: Secrets) {
    this.workspace = workspace;
    this.secrets = secrets;
  }

  /** From the repository's root and with forward slashes, or in full if it lies outside. */
  fromRoot(file: string): string {
    return this.isInRepository(file) ? slashPath(path, this.workspace, file) : file;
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

  async finish(): Promise<void> {
    await this.summary.write().catch((cause: Error) => warning(`cannot write the job summary: ${cause.message}`));
  }

  private annotate(emit: typeof error, table: "Errors" | "Warnings", original: Diagnostic): void {
    const diagnostic = this.secrets.redactDiagnostic(original);
    const { positions, hint } = diagnostic;
    const places = positions.map(
      ({ file, line, column }) => `${this.secrets.redact(this.fromRoot(file))}:${line}:${column}`,
    );
    const message = this.secrets.redact(
      [headline(diagnostic), ...(hint === undefined ? [] : [`hint: ${hint}`])].join("\n"),
    );
    const at = positions.find(({ file }) => this.isInRepository(file));
    const properties: AnnotationProperties =
      at === undefined
        ? {}
        : { file: this.secrets.redact(this.fromRoot(at.file)), startLine: at.line, startColumn: at.column };
    emit([message, ...places.map((place) => `    ${place}`)].join("\n"), properties);
    this.summary.addRow(table, places[0] ?? "", message);
  }

  private isInRepository(file: string): boolean {
    return path.isAbsolute(file) && isWithin(path, this.workspace, file);
  }

  private log(text: string): void {
    this.token ??= crypto.randomUUID();
    info(`::stop-commands::${this.token}\n${text.replace(/\n$/, "")}\n::${this.token}::`);
  }
}
