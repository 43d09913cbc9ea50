import { cueError } from "../diagnostic/error.js";
import type { Inputs } from "../load/index.js";

/**
 * Throws all that is wrong with the inputs. Documents must be concrete. So must packages, unless `concrete` is false,
 * but only if it is true are their open fields listed.
 */
export function vetInputs(inputs: Inputs, concrete: boolean | undefined): void {
  if (inputs.isPerDocument && !inputs.hasSchema) throw cueError("usage", "data files specified without a schema");
  inputs.mapValues((value) => {
    if (inputs.isPerDocument || concrete !== undefined) {
      value.validate({ concrete: inputs.isPerDocument || concrete === true });
    } else if (value.diagnostics({ concrete: true }).length > 0) {
      value.validate();
      const message =
        "some instances are incomplete; use the -c flag to show errors or -c=false to allow incomplete instances";
      throw cueError("incomplete", message);
    }
  });
}
