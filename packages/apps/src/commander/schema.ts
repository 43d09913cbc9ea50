/** A program's sections as CUE. */
import { stripVTControlCharacters } from "node:util";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { formatSource } from "@cuekit/core/syntax/format/index.js";
import { type Node, parseExpression, quoteLabel, quoteString } from "@cuekit/core/syntax/index.js";
import { childrenOf } from "@cuekit/core/syntax/walk.js";
import { libraryPathOf } from "@cuekit/core/value/build.js";
import { pathsBelow, type Section } from "./sections.js";

interface Entry {
  readonly key: string;
  readonly type: string;
  readonly isRequired: boolean;
  readonly help: string;
}

/** What a config is checked against. It leaves mandatory options to commander, since they can be typed too. */
export function checkingSchema(root: Section): string {
  return new SchemaWriter(root, false).text();
}

/** What users are shown. */
export function publishedSchema(root: Section): string {
  const comment = [
    `The schema of the config files of ${root.command.name()}. Save it as schema.cue, and check a file with:`,
    "",
    "  cue vet -d '#Root' schema.cue config.yaml",
  ];
  const text = [...commentLines(comment.join("\n")), "", new SchemaWriter(root, true).text()].join("\n");
  return formatSource(new Source("<schema>", text));
}

class SchemaWriter {
  private readonly isPublished: boolean;
  private readonly definitions = new Map<Section, string>();
  /** The names that types refer to, which no label may hide. */
  private readonly referenced = new Set(["close"]);
  /** Those that are selected from. As in `--expression`, a type needs no import for a library package. */
  private readonly packages = new Set<string>();

  constructor(root: Section, isPublished: boolean) {
    this.isPublished = isPublished;
    this.survey(root);
  }

  text(): string {
    const imports = [...this.packages].flatMap((name) => libraryPathOf(name, standardLibrary) ?? []).sort();
    const definitions = Array.from(this.definitions, ([section, name]) => `${name}: ${this.sectionText(section)}`);
    return [...imports.map((path) => `import ${quoteString(path)}`), "", ...definitions].join("\n");
  }

  private survey(section: Section): void {
    const words = section.path.length === 0 ? ["root"] : section.path.join("_").split(/[^\p{L}\p{Nd}]+/u);
    const stem = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
    const taken = new Set(this.definitions.values());
    let name = /^\p{L}/u.test(stem) ? `#${stem}` : `#Command${stem}`;
    while (taken.has(name)) name += "_";
    this.definitions.set(section, name);
    for (const { key, type } of this.settingsOf(section)) {
      this.noteReferences(parseExpression(new Source(`<type of ${[...section.path, key].join(".")}>`, type)));
    }
    for (const each of section.sections) this.survey(each);
  }

  private noteReferences(node: Node): void {
    if (node.kind === "Identifier") this.referenced.add(node.name);
    if (node.kind === "Selector" && node.operand.kind === "Identifier") this.packages.add(node.operand.name);
    for (const child of childrenOf(node)) this.noteReferences(child);
  }

  private settingsOf({ settings }: Section): Section["settings"] {
    return settings.filter(({ options }) => !this.isPublished || options.some((option) => !option.hidden));
  }

  private sectionText(section: Section): string {
    const settings = this.settingsOf(section).map(({ key, type, options }) => ({
      key,
      type,
      isRequired: this.isPublished && options.some((option) => option.mandatory),
      help: options[0].description,
    }));
    const sections = section.sections.map((each) => ({
      key: each.path.at(-1) as string,
      type: this.definitions.get(each) as string,
      isRequired: false,
      help: each.command.summary() || each.command.description(),
    }));
    return this.structText([...settings, ...sections], section.openPaths);
  }

  private structText(known: readonly Entry[], openPaths: Section["openPaths"]): string {
    const isOpen = openPaths.some((path) => path.length === 0);
    if (isOpen && known.length === 0) return "{...}";
    const entries = new Map<string, Entry>();
    for (const entry of known) {
      // An option and a command can have the same name.
      const other = entries.get(entry.key);
      entries.set(entry.key, other === undefined ? entry : { ...other, type: `(${other.type}) | ${entry.type}` });
    }
    for (const key of isOpen ? [] : openPaths.map((path) => path[0] as string)) {
      if (entries.has(key)) continue;
      const below = pathsBelow(openPaths, key);
      const type = below.some((path) => path.length === 0) ? "_" : this.structText([], below);
      entries.set(key, { key, type, isRequired: false, help: "" });
    }
    const lines = [...entries.values()].flatMap(({ key, type, isRequired, help }) => [
      ...commentLines(help),
      `${this.referenced.has(key) ? quoteString(key) : quoteLabel(key)}${isRequired ? "!" : "?"}: ${type}`,
    ]);
    if (isOpen) return ["{", ...lines, "...", "}"].join("\n");
    return lines.length === 0 ? "close({})" : ["close({", ...lines, "})"].join("\n");
  }
}

/** Help is free text, and may have colours. */
function commentLines(text: string): string[] {
  const plain = stripVTControlCharacters(text)
    .replace(/[^\P{Cc}\n\t]|\ufeff/gu, "")
    .trim();
  return plain === "" ? [] : plain.split("\n").map((line) => `// ${line}`.trimEnd());
}
