// Builds dist/runtime/, the code that validators bring into an application. It imports nothing from outside itself.
import fs from "node:fs";
import path from "node:path";
import { build, transform } from "esbuild";

const runtime = "packages/unplugin/src/runtime";
const stdlib = "packages/core/src/stdlib";

/** The standard library's own table of its packages, each with the npm modules that it loads. */
async function libraryPackages() {
  const { code } = await transform(fs.readFileSync(`${stdlib}/dependencies.ts`, "utf8"), { loader: "ts" });
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).packageDependencies;
}

/** A module whose default export is the package, with its npm modules at hand. */
function libraryModule(name, modules) {
  return `import make from "./${name}.ts";
    ${modules.map((module, index) => `import * as module${index} from "${module}";`).join("\n")}
    export default make((name) => ({ ${modules.map((module, index) => `"${module}": module${index}`)} })[name]);`;
}

export async function buildValidatorRuntime() {
  const packages = await libraryPackages();
  const { outputFiles } = await build({
    entryPoints: [
      { in: `${runtime}/validator.ts`, out: "validator" },
      { in: `${runtime}/re2.ts`, out: "re2" },
      ...Object.keys(packages).map((name) => ({ in: `library:${name}`, out: `library/${name}` })),
    ],
    outdir: "dist/runtime",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    chunkNames: "chunks/cuekit-[hash]",
    write: false,
    logLevel: "warning",
    plugins: [
      {
        name: "runtime",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^library:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "library" }));
          onLoad({ filter: /./, namespace: "library" }, ({ path }) => ({
            contents: libraryModule(path, packages[path]),
            resolveDir: stdlib,
          }));
          onResolve({ filter: /\/eval\/stream\.js$/ }, () => ({ path: path.resolve(runtime, "stream.ts") }));
          onResolve({ filter: /\/regexp\/index\.js$/ }, ({ resolveDir }) =>
            path.basename(resolveDir) === "eval" ? { path: path.resolve(runtime, "regexp.ts") } : undefined,
          );
        },
      },
    ],
  });
  for (const { path: file, text } of outputFiles) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    // No chunk has an effect, and a bundler warns of an import that can only be meant for one.
    fs.writeFileSync(file, text.replace(/\bimport"[./]+(chunks\/)?cuekit-\w+\.js";/g, ""));
  }
  fs.writeFileSync("dist/runtime/package.json", `${JSON.stringify({ type: "module", sideEffects: false })}\n`);
}
