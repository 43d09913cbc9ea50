// The modules of a project, made in this process and with no bundler.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { splitId } from "@cuekit/unplugin/project/import.js";
import { Project } from "@cuekit/unplugin/project/project.js";
import { inFolder } from "../../../../test/transcript.js";
import { installed, moduleFile, repository, write } from "./project.js";

export const runtime = path.join(repository, "dist/runtime");

/** `work` gets a function from an import to its outcome, with the module's `exports` if there is one. */
export function withModules(files, options, work) {
  return inFolder({ ...moduleFile, ...files }, (root) => {
    const project = new Project(
      { types: false, ...options },
      { root, mode: "test", runtime: pathToFileURL(runtime).href },
    );
    let count = 0;
    const load = async (specifier, platform = "server") => {
      const [file, query] = splitId(specifier);
      const outcome = await project.load(path.join(root, file), query, platform);
      const problems = [...outcome.errors, ...outcome.warnings].map(
        (each) => `${each.path.join(".")}: ${each.message}`,
      );
      if (outcome.code === undefined) return { ...outcome, problems };
      const name = `module${count++}.mjs`;
      write(root, `.out/${name}`, outcome.code.replace(/^export .* from "\.\/.*/m, ""));
      return { ...outcome, problems, exports: installed(path.join(root, ".out", name)) };
    };
    return work(load, root, project);
  });
}

/** The code of the validators of `a.cue`, and the `validate` of `#A`. */
export function validatorOf(files, options = {}) {
  return withModules(typeof files === "string" ? { "a.cue": files } : files, options, async (load) => {
    const { code, exports, problems } = await load("a.cue?validators");
    if (code === undefined) throw new Error(problems.join("\n"));
    return { code, validate: exports.A["~standard"].validate };
  });
}
