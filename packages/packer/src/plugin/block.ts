import { messageOf } from "@cuekit/core/diagnostic/failure.js";
import { nearest } from "@cuekit/core/diagnostic/suggest.js";
import { type Attribute, type AttributeType, decodeBlock } from "../wire/cty.js";
import { type Fields, isFields } from "../wire/rpc.js";
import { interpolate, type TemplateContext } from "./interpolate.js";

export type Schema = Readonly<Record<string, Attribute>>;

interface AttributeValues {
  string: string;
  bool: boolean;
  list: readonly string[];
}

/** The options of one block in a template, by the names that the template uses. */
export type Block<S extends Schema> = { readonly [Name in keyof S]?: AttributeValues[S[Name]["type"]] };

const wanted: Record<AttributeType, string> = { string: "a string", bool: "true or false", list: "a list of strings" };

/**
 * Reads a block from the layers that Packer sends: the block, its `override`, and settings of Packer's own.
 * Packer checks an HCL block against the schema, but neither an override nor a JSON template.
 */
export function readBlock<S extends Schema>(schema: S, configs: unknown, build?: Fields): Block<S> {
  const layers: unknown[] = Array.isArray(configs) ? configs : [];
  const maps = layers.map((layer) => (layer instanceof Uint8Array ? decodeBlock(layer) : layer)).filter(isFields);
  const isJsonTemplate = !layers.some((layer) => layer instanceof Uint8Array);
  const context = isJsonTemplate ? { settings: maps.find(isSettings) ?? {}, build } : undefined;
  const given = new Map(maps.filter((map) => !isSettings(map) && !isPlaceholders(map)).flatMap(Object.entries));

  const block: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, value] of given) {
    try {
      if (value !== null) block[name] = convert(value, attributeOf(schema, name).type, context);
    } catch (error) {
      problems.push(`${name}: ${messageOf(error)}`);
    }
  }
  for (const [name, { required }] of Object.entries(schema)) {
    if (required && (given.get(name) ?? "") === "") problems.push(`${name}: this option is required`);
  }
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return block as Block<S>;
}

/** Whether an option holds Packer's stand-in for a value that comes later, perhaps after `jsonencode` or `upper`. */
export function isUnknown(value: unknown): boolean {
  return Array.isArray(value) ? value.some(isUnknown) : /(<|\\u003c)unknown(>|\\u003e)/i.test(String(value));
}

function isSettings(map: Fields): boolean {
  return "packer_build_name" in map;
}

/** A JSON template ends with stand-ins for the values that the builder will give. */
function isPlaceholders(map: Fields): boolean {
  return "PackerRunUUID" in map;
}

function attributeOf(schema: Schema, name: string): Attribute {
  const attribute = Object.hasOwn(schema, name) ? schema[name] : undefined;
  if (attribute !== undefined) return attribute;
  const meant = nearest(name, Object.keys(schema));
  throw new Error(meant === undefined ? "unknown option" : `unknown option; did you mean ${meant}?`);
}

/** As lenient as Packer's own plugins: a number will do for a string, "true" for true, and one item for a list. */
function convert(value: unknown, type: AttributeType, context: TemplateContext | undefined): unknown {
  const toText = (item: unknown): string => {
    if (typeof item === "object") throw new Error(`must be ${wanted[type]}`);
    return context === undefined ? String(item) : interpolate(String(item), context);
  };
  if (type === "list") return [value].flat().map(toText);
  const text = toText(value);
  if (type === "string") return text;
  if (text !== "true" && text !== "false") throw new Error(`must be ${wanted[type]}`);
  return text === "true";
}
