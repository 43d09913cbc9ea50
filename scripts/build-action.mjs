// Builds the Action's committed bundle. With --check it writes nothing, and fails if the bundle is out of date.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const repository = fileURLToPath(new URL("..", import.meta.url));
const folder = "packages/action/bundle";
process.chdir(repository);

/** The files that have gone into the bundle. */
const sources = new Set();

async function bundle(entry, plugins = []) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: repository,
    entryPoints: [entry],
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

/** These parts of the toolkit bring a whole HTTP stack and child processes, and the Action uses neither. */
const dropUnusedToolkit = {
  name: "drop-unused-toolkit",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/(oidc-utils|platform)\.js$/ }, (args) => ({
      path: path.join(args.resolveDir, args.path),
      sideEffects: false,
    })),
};

/** Few steps need any other dependency. Each is held as a string, which V8 passes over, and compiled on first use. */
const deferDependencies = {
  name: "defer-dependencies",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w@]/ }, ({ path: name, kind, importer }) => {
      const isOwnImport = kind !== "entry-point" && importer.endsWith(".ts");
      const isDeferred = isOwnImport && !isBuiltin(name) && !/^@(cuekit\/|actions\/core$)/.test(name);
      return isDeferred ? { path: name, namespace: "deferred" } : undefined;
    });
    onLoad({ filter: /./, namespace: "deferred" }, async ({ path: name }) => {
      const text = JSON.stringify(await bundle(name));
      const load = 'require("node:module").createRequire(__filename)';
      return {
        contents: `new Function("module", "exports", "require", "__filename", ${text})(module, exports, ${load}, __filename);`,
      };
    });
  },
};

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

const program = await bundle("./packages/action/src/main.ts", [dropUnusedToolkit, deferDependencies]);

for (const [name, text] of Object.entries({ "index.cjs": program, "licences.txt": licences() })) {
  const file = `${folder}/${name}`;
  if (!process.argv.includes("--check")) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(file, text);
  } else if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== text) {
    console.error(`${file} is out of date: run "npm run build:action" and commit the result`);
    process.exitCode = 1;
  }
}
