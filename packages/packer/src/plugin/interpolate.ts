// Packer hands the blocks of a JSON template to a plugin with their {{ }} unexpanded.
import { dirname, resolve } from "node:path";
import { type Fields, isFields } from "../wire/rpc.js";

/** What Packer puts in place of a value that it does not know yet. */
const unknown = "<unknown>";

export interface TemplateContext {
  /** The `packer_*` settings of the build. */
  readonly settings: Fields;
  /** What the builder has found out, such as the machine's ID; undefined until it has run. */
  readonly build: Fields | undefined;
}

const action = /\{\{(.*?)\}\}/gs;
const call = /^(\.?\w+)(?:\s+(?:`([^`]*)`|"([^"\\]*)"))?$/;

/** Expands the actions that name a value. Go's pipelines and other functions are refused, not passed on as text. */
export function interpolate(text: string, context: TemplateContext): string {
  return text.replace(action, (whole, body: string) => {
    const [, name = "", raw, quoted] = call.exec(body.trim()) ?? [];
    const argument = raw ?? quoted;
    const value = argument === undefined ? constant(name, context) : lookUp(name, argument, context);
    if (value !== undefined) return value;
    throw new Error(
      `cannot expand ${whole}: only user, build, build_name, build_type, pwd and template_dir are available here; ` +
        'compute anything else under "variables"',
    );
  });
}

function constant(name: string, context: TemplateContext): string | undefined {
  const { settings } = context;
  switch (name) {
    case "build_name":
      return textOf(settings, "packer_build_name");
    case "build_type":
      return textOf(settings, "packer_builder_type");
    case "pwd":
      return process.cwd();
    case "template_dir":
      return resolve(dirname(textOf(settings, "packer_template_path") ?? "."));
    default:
      return name.startsWith(".") ? lookUp("build", name.slice(1), context) : undefined;
  }
}

function lookUp(table: string, key: string, { settings, build }: TemplateContext): string | undefined {
  if (table !== "user" && table !== "build") return undefined;
  if (table === "build" && build === undefined) return unknown;
  const value = textOf(table === "user" ? settings.packer_user_variables : build, key);
  if (value === undefined) throw new Error(`there is no ${table} variable named ${JSON.stringify(key)}`);
  return value;
}

function textOf(table: unknown, key: string): string | undefined {
  const value = isFields(table) && Object.hasOwn(table, key) ? table[key] : undefined;
  return ["string", "number", "boolean"].includes(typeof value) ? String(value) : undefined;
}
