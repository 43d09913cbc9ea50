import { CueError, type Diagnostic } from "@cuekit/core/index.js";

export type ConfigStep = "load" | "schema" | "runtime" | "defaults" | "decode";

export type ConfigFault = "user" | "program";

/** Why a config could not be loaded. */
export class ConfigError extends CueError {
  readonly step: ConfigStep;
  /** `program` if the schema, the defaults or the runtime values are broken, whatever the config holds. */
  readonly fault: ConfigFault;

  /** @internal */
  constructor(step: ConfigStep, fault: ConfigFault, summary: string, diagnostics: readonly Diagnostic[]) {
    super(diagnostics);
    this.message = `${summary}:\n${this.message}`;
    this.step = step;
    this.fault = fault;
  }
}
