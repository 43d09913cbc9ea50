import { readdirSync, readFileSync } from "node:fs";

const directory = new URL("format/", import.meta.url);

/** The cases in `format/`: a description, `-- in --`, and then `-- out --` or `-- simplified --`. */
export const samples = readdirSync(directory).map((name) => {
  const [, , input, section, output] = readFileSync(new URL(name, directory), "utf8").split(/^-- (\w+) --\n/m);
  return { name, input, output, simplify: section === "simplified" };
});
