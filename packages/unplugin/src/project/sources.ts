import path from "node:path";
import { isCueFile } from "@cuekit/core/load/file-type.js";
import { isWithin } from "@cuekit/core/load/host.js";
import { type Dependencies, type DirectoryEntry, Disk, Problems } from "@cuekit/core/load/index.js";
import { type NodeHostOptions, nodeHost } from "@cuekit/core/load/node-host.js";
import { isIgnoredName } from "@cuekit/core/load/package-files.js";
import { isDeclarationFile } from "./declarations.js";

/**
 * All that one evaluation has read. It can tell by itself whether that has changed, so a cached result is right
 * whatever a bundler's watcher has heard.
 */
export class Sources {
  readonly disk: Disk;
  /** For each question to the host, whether the answer is still the same. */
  private readonly checks = new Map<string, () => boolean>();
  /** Whether some file embeds by a glob, so that a new file of any kind may matter. */
  private hasGlob = false;

  constructor(place: NodeHostOptions) {
    const host = nodeHost(place);
    const readFile = this.recording("file", host.readFile, (a, b) => Buffer.compare(a, b) === 0);
    this.disk = new Disk({
      ...host,
      readFile: (file) => {
        const bytes = readFile(file);
        if (bytes !== undefined && isCueFile(file))
          this.hasGlob ||= /@embed\(.*glob/.test(Buffer.from(bytes).toString());
        return bytes;
      },
      readDirectory: this.recording("folder", host.readDirectory, (a, b) => this.namesOf(a) === this.namesOf(b)),
      kindOf: this.recording("kind", host.kindOf, Object.is),
      realPath: this.recording("link", host.realPath, Object.is),
    });
  }

  private recording<T>(topic: string, ask: (at: string) => T | undefined, isSame: (a: T, b: T) => boolean): typeof ask {
    return (at) => {
      const answer = ask(at);
      this.checks.set(`${topic} ${at}`, () => {
        const now = new Problems().attempt(() => ask(at));
        return answer === undefined || now === undefined ? answer === now : isSame(answer, now);
      });
      return answer;
    };
  }

  private namesOf(entries: readonly DirectoryEntry[]): string {
    const names = entries.filter(({ name }) => this.mayMatter(name));
    return JSON.stringify(names.map(({ name }) => name).sort());
  }

  private mayMatter(name: string): boolean {
    if (isDeclarationFile(name) || name.startsWith(".")) return false;
    return this.hasGlob || (isCueFile(name) && !isIgnoredName(name));
  }

  get dependencies(): Dependencies {
    return this.disk.dependencies;
  }

  get areCurrent(): boolean {
    return [...this.checks.values()].every((check) => check());
  }

  /** Whether the result is outdated by what has happened at a path. */
  areChangedAt(place: string): boolean {
    const { files, directories, missing } = this.dependencies;
    if (files.includes(place)) return true;
    return (
      [...directories, ...missing].some((each) => isWithin(path, each, place) || isWithin(path, place, each)) &&
      !this.areCurrent
    );
  }
}
