import path from "node:path";
import { type Diagnostic, headline } from "@cuekit/core/diagnostic/error.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import type { Location, PartialMessage, PluginBuild } from "esbuild";
import type { Options } from "../options.js";
import { Project } from "../project/project.js";
import { placeToShow } from "./report.js";
import { settingOf } from "./setting.js";

/** It uses esbuild's own hook, since only that can name folders to watch. */
export function setUpEsbuild(options: Options, build: PluginBuild): void {
  const { absWorkingDir, platform } = build.initialOptions;
  const project = new Project(options, settingOf(absWorkingDir));

  build.onLoad({ filter: /\.[cC][uU][eE]$/, namespace: "file" }, async ({ path: file, suffix }) => {
    if (!project.handles(file + suffix)) return undefined;
    const { code, errors, warnings, sources } = await project.load(
      file,
      suffix,
      platform === "node" ? "server" : "browser",
    );
    const { files, directories, missing } = sources.dependencies;
    const looksLikeFile = (name: string): boolean => !["", ".mod"].includes(path.extname(name));
    return {
      // Without contents, esbuild would forget what to watch.
      contents: code ?? "",
      loader: "js",
      errors: errors.map(messageOf),
      warnings: warnings.map(messageOf),
      watchFiles: [...files, ...missing.filter(looksLikeFile)],
      watchDirs: [...directories, ...missing.filter((name) => !looksLikeFile(name))],
    };
  });
  build.onEnd(({ errors }) => ({ warnings: errors.length > 0 ? [] : project.unusedTags().map((text) => ({ text })) }));
}

function messageOf(diagnostic: Diagnostic): PartialMessage {
  const place = placeToShow(diagnostic);
  const others = diagnostic.positions.filter((position) => position !== place);
  return {
    text: headline(diagnostic),
    location: place === undefined ? null : locationOf(place),
    notes: [
      ...others.map((position) => ({ text: "This takes part too:", location: locationOf(position) })),
      ...(diagnostic.hint === undefined ? [] : [{ text: diagnostic.hint }]),
    ],
  };
}

function locationOf({ file, line, column, lineText }: Position): Partial<Location> {
  return { file, line, column: Buffer.byteLength(lineText.slice(0, column - 1)), lineText };
}
