// Builds the Action's committed bundle. With --check it writes nothing, and fails if the bundle is out of date.
// packages/action/src/deferred.ts says why some parts are bundled on their own.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const repository = fileURLToPath(new URL("..", import.meta.url));
const folder = "packages/action/bundle";
const action = "./packages/action/src";
const core = "./packages/core/src";
process.chdir(repository);

/** The files that have gone into the bundle. */
const sources = new Set();
/** The code of each deferred part, by its name. */
const parts = new Map();
/** The modules that those import from the rest of the bundle. */
const shared = new Set();

/** Deferred modules that are imported statically, each with the one function that the Action takes from it. */
const functions = new Map([
  [`${core}/syntax/format/index.js`, "formatSource"],
  [`${core}/encoding/yaml/decode.js`, "decodeYaml"],
  [`${core}/encoding/toml/decode.js`, "decodeToml"],
]);
// The table of library packages imports a function that makes each.
for (const [, name] of fs.readFileSync(`${core}/stdlib/index.ts`, "utf8").matchAll(/^import \w+ from "\.(.*)";/gm)) {
  functions.set(`${core}/stdlib${name}`, "default");
}

/** An import of the project's own, from the root of the repository. */
function nameOf({ path: name, resolveDir }) {
  if (name.startsWith("@")) return name.replace(/^@cuekit\/(\w+)/, "./packages/$1/src");
  return `./${path.relative(repository, path.join(resolveDir, name)).replaceAll(path.sep, "/")}`;
}

async function bundle(entry, plugins) {
  const { outputFiles, metafile } = await build({
    ...entry,
    absWorkingDir: repository,
    bundle: true,
    platform: "node",
    target: "node20.19",
    format: "cjs",
    // Some dependencies make a `require` of it, which takes a path as well.
    define: { "import.meta.url": "__filename" },
    // V8 builds the character sets of such a literal while it parses the file, be the code ever run or not.
    supported: { "regexp-unicode-property-escapes": false },
    minify: true,
    legalComments: "none",
    metafile: true,
    write: false,
    plugins,
    logLevel: "warning",
  });
  for (const { inputs } of Object.values(metafile.outputs)) for (const input of Object.keys(inputs)) sources.add(input);
  return outputFiles[0].text;
}

/** These parts of the toolkit go unused, but would load an HTTP stack, child processes and more. */
const slimToolkit = {
  name: "slim-toolkit",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/(oidc-utils|platform|summary)\.js$/ }, (args) =>
      args.importer.endsWith("core.js")
        ? { path: path.join(args.resolveDir, args.path), sideEffects: false }
        : undefined,
    ),
};

/** A part holds what it needs of its own folder. For the rest it must use the bundle's core, with its classes and state. */
const shareCore = (part) => ({
  name: "share-core",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\..*\.js$/ }, (args) => {
      const name = nameOf(args);
      if (/\/(node_modules|stdlib)\//.test(name) || name.startsWith(`${path.posix.dirname(part)}/`)) return undefined;
      shared.add(name);
      return { path: name, external: true };
    }),
});

const deferParts = {
  name: "defer-parts",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w@]/ }, ({ path: name, importer }) => {
      const isDeferred = importer.endsWith(".ts") && !isBuiltin(name) && !/^@(cuekit\/|actions\/core$)/.test(name);
      return isDeferred ? { path: name, namespace: "module" } : undefined;
    });
    onResolve({ filter: /^(\.|@cuekit\/)/ }, (args) => {
      const name = nameOf(args);
      if (functions.has(name)) return { path: name, namespace: "function" };
      return name === `${core}/registry/downloader.js` ? { path: name, namespace: "module" } : undefined;
    });

    onLoad({ filter: /./, namespace: "module" }, (args) => standIn(args.path, "module.exports = load();"));
    onLoad({ filter: /./, namespace: "function" }, (args) => {
      const name = functions.get(args.path);
      const call = `let part; const call = (...args) => (part ??= load()).${name}(...args);`;
      return standIn(args.path, `${call} export { call as ${name} };`);
    });
  },
};

/** Bundles a part, and returns the module that takes its place. */
async function standIn(part, body) {
  if (!parts.has(part)) parts.set(part, await bundle({ entryPoints: [part] }, [shareCore(part)]));
  const load = `import { loadDeferred } from "${action}/deferred.js"; const load = () => loadDeferred("${part}");`;
  return { contents: load + body, resolveDir: repository };
}

function bundleAction() {
  const share = (name, index) => `import * as core${index} from "${name}"; shared.set("${name}", core${index});`;
  const contents = `
    import { main } from "${action}/main.js";
    import { shared } from "${action}/deferred.js";
    ${[...shared].sort().map(share).join("\n")}
    main();`;
  return bundle({ stdin: { contents, resolveDir: repository } }, [slimToolkit, deferParts]);
}

function licences() {
  const roots = [...sources].map((source) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(source)?.[0]);
  const notices = [...new Set(roots.filter(Boolean))].map((root) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${root}/package.json`, "utf8"));
    const file = fs.readdirSync(root).find((each) => /^licen[cs]e/i.test(each));
    const text = file === undefined ? "" : fs.readFileSync(`${root}/${file}`, "utf8").replaceAll("\r\n", "\n");
    return `${name} ${version} (${license})\n\n${text.trim()}\n`;
  });
  return notices.sort().join(`\n${"-".repeat(80)}\n\n`);
}

// Each round may find more parts, and modules that they share.
let program;
for (let known = -1; known < shared.size; ) {
  known = shared.size;
  program = await bundleAction();
}
const comments = [...parts].map(([name, code]) => `//deferred ${name} ${JSON.stringify(code)}\n`).sort();

for (const [name, text] of Object.entries({ "index.cjs": program + comments.join(""), "licences.txt": licences() })) {
  const file = `${folder}/${name}`;
  if (!process.argv.includes("--check")) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(file, text);
  } else if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== text) {
    console.error(`${file} is out of date: run "npm run build:action" and commit the result`);
    process.exitCode = 1;
  }
}
