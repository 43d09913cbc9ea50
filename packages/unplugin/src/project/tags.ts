/** Which of a project's tags a package gets. */
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { loadFiles } from "@cuekit/core/load/files.js";
import type { Disk, LoadRequest, TagDeclaration } from "@cuekit/core/load/index.js";
import { loadFolder } from "@cuekit/core/load/packages.js";
import { locateRequest, openModule } from "@cuekit/core/load/request.js";
import { tagsOf } from "@cuekit/core/load/tag-declaration.js";
import type { Tags } from "../options.js";

export interface ProjectTag {
  readonly name: string;
  /** Absent for a bare name. A boolean is a value for `@tag`, and a switch for `@if` and shorthands. */
  readonly value: string | boolean | undefined;
}

export function parseTags(tags: Tags = []): ProjectTag[] {
  if (typeof tags !== "object") throw cueError("usage", "tags must be a list, an object, or a function that gives one");
  if (Array.isArray(tags)) return tags.filter(Boolean).map(parseTag);
  return Object.entries(tags)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => ({ name, value: typeof value === "boolean" ? value : String(value) }));
}

function parseTag(text: string): ProjectTag {
  const [name = "", ...rest] = text.split("=");
  return { name, value: rest.length === 0 ? undefined : rest.join("=") };
}

/** The tags as `-t` takes them, before it is known what the package declares. */
export function spellTags(tags: readonly ProjectTag[], takesValue: (name: string) => boolean = () => false): string[] {
  return tags.flatMap(({ name, value }) => {
    if (typeof value === "string" || (value !== undefined && takesValue(name))) return `${name}=${value}`;
    return value === false ? [] : name;
  });
}

export interface TagChoice {
  /** For `-t`. */
  readonly tags: readonly string[];
  /** The project's tags that the package declares. */
  readonly declared: readonly ProjectTag[];
}

/** The request's own tags all count, and take the place of the project's for the same fields. */
export function chooseTags(disk: Disk, request: LoadRequest, projectTags: readonly ProjectTag[]): TagChoice {
  const own = request.tags ?? [];
  if (projectTags.length === 0) return { tags: own, declared: [] };
  const { folder, files, start } = locateRequest(disk, request);
  const loader = openModule(disk, { tags: [...spellTags(projectTags), ...own] }, start);
  const instance =
    folder === undefined ? loadFiles(loader, files).instance : loadFolder(loader, folder, request.package);
  const declarations = instance?.files.flatMap(tagsOf) ?? [];

  const targetsOf = ({ name }: ProjectTag): TagDeclaration[] =>
    declarations.filter((each) => each.name === name || each.shorthands.includes(name));
  const overridden = new Set(own.map(parseTag).flatMap(targetsOf));
  const declared = projectTags.filter(
    (tag) => targetsOf(tag).length > 0 || (typeof tag.value !== "string" && loader.tags.conditions.has(tag.name)),
  );
  const chosen = declared.filter((tag) => !targetsOf(tag).some((target) => overridden.has(target)));
  return { tags: [...spellTags(chosen, (name) => declarations.some((each) => each.name === name)), ...own], declared };
}
