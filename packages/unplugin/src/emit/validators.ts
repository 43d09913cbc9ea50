/** Validators have a module of their own, which a bundle that uses none leaves out, source map and all. */
import { printName } from "@cuekit/tools/typegen/type.js";
import type { Slice } from "../slice/slicer.js";

export interface Validator {
  readonly exportName: string;
  readonly slice: Slice;
}

export function validatorExports(names: readonly string[], specifier: string): string {
  return names.length === 0 ? "" : `export { ${names.map(printName).join(", ")} } from ${JSON.stringify(specifier)};\n`;
}

/** `runtime` is how the host names the folder of the runtime. */
export function validatorsModule(validators: readonly Validator[], runtime: string): string {
  const modules = new Constants("module");
  const texts = new Constants("text");
  const statements = validators.map(({ exportName, slice }, index) => {
    const packages = slice.packages.map(({ files, ...rest }) => {
      const pieces = files.map((file) => `[${file.map((piece) => texts.nameOf(piece)).join(",")}]`);
      return `${JSON.stringify(rest).slice(0, -1)}, files: [${pieces.join(", ")}]}`;
    });
    const library = slice.library.map((path) => `${JSON.stringify(path)}: ${modules.nameOf(`library/${path}`)}`);
    const properties = [
      `definition: ${JSON.stringify(slice.definition)}`,
      `packages: [${packages.join(", ")}]`,
      `library: {${library.join(", ")}}`,
      ...(slice.needsRe2 ? [`re2: ${modules.nameOf("re2")}`] : []),
    ];
    return `const validator${index} = /*#__PURE__*/ createValidator(() => ({${properties.join(", ")}}));
export { validator${index} as ${printName(exportName)} };`;
  });
  const specifier = (name: string): string => JSON.stringify(`${runtime}/${name}.js`);
  return [
    `import { createValidator } from ${specifier("validator")};`,
    ...Array.from(modules.names, ([name, local]) => `import ${local} from ${specifier(name)};`),
    ...Array.from(texts.names, ([text, local]) => `const ${local} = ${JSON.stringify(text)};`),
    ...statements,
    "",
  ].join("\n");
}

/** Gives each distinct text one identifier. */
class Constants {
  readonly names = new Map<string, string>();
  private readonly prefix: string;

  constructor(prefix: string) {
    this.prefix = prefix;
  }

  nameOf(text: string): string {
    const name = this.names.get(text) ?? `${this.prefix}${this.names.size}`;
    this.names.set(text, name);
    return name;
  }
}
