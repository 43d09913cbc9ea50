/** Puts types together into a file. */
import type { Value } from "@cuekit/core/value/index.js";
import { DataTyper } from "./data.js";
import { NamedTypes } from "./named-types.js";
import { definitionsOf, isExportable, Names } from "./names.js";
import { SchemaTyper } from "./schema.js";
import { indent, printDocs, printName, printType, type Type } from "./type.js";

/** TypeScript that exports a type for each top-level definition of a value, named without its `#`. */
export function generateTypes(value: Value): string {
  const file = new DeclarationFile(value);
  return file.finish(file.namedTypes());
}

/** The declarations of a module that a bundler makes of a value: its types, its data and its validators. */
export function generateDeclarations(value: Value): string {
  const file = new DeclarationFile(value);
  const fields = value.fields().filter(({ name }) => isExportable(name));
  const constants = fields.map((field) => ({ ...field, local: file.exported(field.name) }));
  const definitions = definitionsOf(value);
  const [whole, inputs, validator] = [file.names.take("value"), file.names.take("Input"), file.names.take("Validator")];
  const data = value.diagnostics({ concrete: true }).length === 0 ? value.decode() : undefined;
  const type = new DataTyper(file.named).typeOf(value, data);

  const statements = [
    `declare const ${whole}: ${printType(type)};\nexport default ${whole};`,
    ...constants.map(({ name, local, value: field }) =>
      file.statement(local, field.docs(), `declare const ${local}: (typeof ${whole})[${JSON.stringify(name)}];`),
    ),
    ...definitions.map(({ field, exportName }) => {
      const [local, name] = [file.exported(exportName), file.exported(typeNameOf(field.name))];
      const declaration = `declare const ${local}: ${validator}<${inputs}.${name}, ${name}>;`;
      return file.statement(local, field.value.docs(), declaration);
    }),
  ];
  const support = definitions.length > 0 ? [file.inputTypes(inputs), validatorInterface(validator)] : [];
  return file.finish([...file.namedTypes(), ...statements, ...support]);
}

function typeNameOf(label: string): string {
  return isExportable(label.slice(1)) ? label.slice(1) : label;
}

class DeclarationFile {
  readonly names = new Names();
  readonly named = new NamedTypes(this.names);
  /** The identifier of each export. A type and a constant of one name share it. */
  private readonly locals = new Map<string, string>();

  constructor(root: Value) {
    for (const { name, value, isDefinition } of root.fields({ definitions: true })) {
      if (isDefinition) this.named.add(value, this.exported(typeNameOf(name)));
    }
  }

  exported(name: string): string {
    const local = this.locals.get(name) ?? this.names.take(name);
    this.locals.set(name, local);
    return local;
  }

  statement(local: string, docs: readonly string[], declaration: string): string {
    return `${printDocs(docs)}${this.locals.get(local) === local ? "export " : ""}${declaration}`;
  }

  namedTypes(): string[] {
    const typer = new SchemaTyper(this.named);
    return Array.from(this.named.all.values(), ({ name, value }) =>
      this.statement(name, value.docs(), typeDeclaration(name, typer.typeOf(value))),
    );
  }

  inputTypes(namespace: string): string {
    const typer = new SchemaTyper(this.named, namespace);
    const types = Array.from(this.named.all.values(), ({ name, value }) => typeDeclaration(name, typer.typeOf(value)));
    const docs = printDocs(["The data that the validators accept, which may leave out what CUE fills in."]);
    return `${docs}declare namespace ${namespace} {\n${indent(types.join("\n"))}\n}`;
  }

  /** The list of exports, even if empty, keeps the other declarations private. */
  finish(statements: readonly string[]): string {
    const aliases = [...this.locals].flatMap(([name, local]) =>
      name === local ? [] : `${local} as ${printName(name)}`,
    );
    return `${[...statements, aliases.length > 0 ? `export { ${aliases.join(", ")} };` : "export {};"].join("\n\n")}\n`;
  }
}

function typeDeclaration(name: string, type: Type): string {
  return type.kind === "object" ? `interface ${name} ${printType(type)}` : `type ${name} = ${printType(type)};`;
}

function validatorInterface(name: string): string {
  return `/** A Standard Schema. */
interface ${name}<In, Out> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "cuekit";
    readonly types?: { readonly input: In; readonly output: Out };
    readonly validate: (
      data: unknown,
    ) =>
      | { readonly value: Out; readonly issues?: undefined }
      | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };
  };
}`;
}
