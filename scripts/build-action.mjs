// Builds the Action's committed bundle. With --check it writes nothing, and fails if the bundle is out of date.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const folder = "packages/action/bundle";

/** The toolkit's OIDC client brings a whole HTTP stack, which takes longer to load than a small module to render. */
const dropUnusedOidc = {
  name: "drop-unused-oidc",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/oidc-utils\.js$/ }, (args) => ({
      path: path.join(args.resolveDir, args.path),
      sideEffects: false,
    })),
};

const { outputFiles, metafile } = await build({
  entryPoints: ["packages/action/src/main.ts"],
  outfile: `${folder}/index.cjs`,
  bundle: true,
  platform: "node",
  target: "node20.19",
  format: "cjs",
  // Some dependencies make a `require` of it, which takes a path as well.
  define: { "import.meta.url": "__filename" },
  minify: true,
  legalComments: "none",
  metafile: true,
  write: false,
  plugins: [dropUnusedOidc],
  logLevel: "warning",
});

function licences() {
  const { inputs } = metafile.outputs[`${folder}/index.cjs`];
  const roots = Object.keys(inputs).map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  const notices = [...new Set(roots.filter(Boolean))].map((root) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${root}/package.json`, "utf8"));
    const file = fs.readdirSync(root).find((each) => /^licen[cs]e/i.test(each));
    const text = file === undefined ? "" : fs.readFileSync(`${root}/${file}`, "utf8").replaceAll("\r\n", "\n");
    return `${name} ${version} (${license})\n\n${text.trim()}\n`;
  });
  return notices.sort().join(`\n${"-".repeat(80)}\n\n`);
}

for (const [name, text] of Object.entries({ "index.cjs": outputFiles[0].text, "licences.txt": licences() })) {
  const file = `${folder}/${name}`;
  if (!process.argv.includes("--check")) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(file, text);
  } else if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== text) {
    console.error(`${file} is out of date: run "npm run build:action" and commit the result`);
    process.exitCode = 1;
  }
}
