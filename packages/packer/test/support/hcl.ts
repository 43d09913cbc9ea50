/** An HCL block. A string stays text, and `raw` gives an HCL expression. */
export function block(header: string, attributes: Record<string, unknown>) {
  const spell = (value) => value.hcl ?? JSON.stringify(value).replaceAll("${", () => "$${");
  const lines = Object.entries(attributes).map(([name, value]) => `  ${name} = ${spell(value)}\n`);
  return `${header} {\n${lines.join("")}}\n`;
}

export function raw(hcl: string) {
  return { hcl };
}

/** A template with a builder for each source, and a `cue-export` provisioner for each step that is not HCL already. */
export function template(sources: Record<string, object>, steps: (object | string)[], builder = "null") {
  const names = Object.keys(sources).map((name) => `source.${builder}.${name}`);
  return [
    ...Object.entries(sources).map(([name, settings]) => block(`source "${builder}" "${name}"`, settings)),
    `build {\nsources = ${JSON.stringify(names)}\n`,
    ...steps.map((step) => (typeof step === "string" ? step : block('provisioner "cue-export"', step))),
    "}\n",
  ].join("");
}

/** A template that needs no machine, for `packer validate`. */
export function offline(...steps: object[]) {
  return template({ one: { communicator: "none" } }, steps);
}
