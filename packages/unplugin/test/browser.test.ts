import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { chromiumPath, launchChromium, withPage } from "./support/browser.js";
import { filesOf, inProject, installed, moduleFile, write } from "./support/project.js";

let browser: Awaited<ReturnType<typeof launchChromium>>;

beforeEach(async ({ skip }) => {
  skip(chromiumPath === undefined && process.env.CI !== "true", "needs chromium on the PATH");
  browser ??= await launchChromium();
});
afterAll(() => browser?.close());

const html = '<!doctype html><script type="module" src="/main.js"></script><body></body>';
const showing = (file) => `import config from "${file}"; document.body.textContent = JSON.stringify(config);`;
const configOf = (root, options = {}) => ({
  root,
  configFile: false,
  plugins: [installed("cuekit/vite").default(options)],
});
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const shows = (page, value) =>
  eventually(async () => expect(JSON.parse(await page.textContent("body"))).toEqual(value));
const overlay = (page, part) => page.locator(`vite-error-overlay ${part}`).first().textContent();

/** The watcher drops a change that comes just after another, so this one is repeated until the server has heard it. */
async function save(server, root, name, content) {
  let isHeard = false;
  server.watcher.on("all", (_, file) => {
    isHeard ||= file === path.join(root, name);
  });
  await vi.waitFor(
    () => {
      if (!isHeard) write(root, name, content);
      expect(isHeard).toBe(true);
    },
    { timeout: 30_000, interval: 250 },
  );
}

test("the page follows all that fed the value, inside the root and above it", () => {
  const files = {
    ...moduleFile,
    "base.cue": "package app\nparent: 1",
    "lib/lib.cue": "package lib\nn: 1",
    "web/app.cue":
      '@extern(embed)\npackage app\nimport "x.test/m/lib"\nn: lib.n\nnotes: _ @embed(glob=notes/*.txt,type=text)',
    "web/notes/a.txt": "a",
    "web/sibling.cue": "package app\nsibling: 1",
    "web/index.html": html,
    "web/main.js": showing("./app.cue"),
  };
  return inProject(files, (root) =>
    withPage(browser, configOf(path.join(root, "web")), async (page, server) => {
      let value = { parent: 1, n: 1, notes: { "notes/a.txt": "a" }, sibling: 1 };
      const change = async (name, content, difference) => {
        if (content === undefined) fs.rmSync(path.join(root, name));
        else await save(server, root, name, content);
        value = { ...value, ...difference };
        await shows(page, value);
      };
      await shows(page, value);
      await change("web/sibling.cue", "package app\nsibling: 2", { sibling: 2 });
      await change("web/added.cue", "package app\nadded: 1", { added: 1 });

      await save(server, root, "web/added.cue", "package app\n\nsibling: 3");
      expect(await overlay(page, ".message-body")).toContain("sibling: conflicting values");
      expect(await overlay(page, ".file")).toContain(`${path.join(root, "web/added.cue")}:3:9`);
      expect(await overlay(page, ".frame")).toContain("3 | sibling: 3");
      await change("web/added.cue", "package app\nadded: 2", { added: 2 });
      expect(await page.locator("vite-error-overlay").count()).toBe(0);

      await change("web/added.cue", undefined, { added: undefined });
      await change("base.cue", "package app\nparent: 2", { parent: 2 });
      await change("above.cue", "package app\nabove: 1", { above: 1 });
      await change("lib/lib.cue", "package lib\nn: 2", { n: 2 });
      await change("web/notes/a.txt", "A", { notes: { "notes/a.txt": "A" } });
      await change("web/notes/b.txt", "B", { notes: { "notes/a.txt": "A", "notes/b.txt": "B" } });
    }),
  );
});

test("the page recovers though its very first load failed", () =>
  inProject({ "app.cue": "a: 1\nb: ][", "index.html": html, "main.js": showing("./app.cue") }, (root) =>
    withPage(browser, configOf(root), async (page, server) => {
      expect(await overlay(page, ".file")).toContain("app.cue:2:3");
      await save(server, root, "app.cue", "a: 1");
      await shows(page, { a: 1 });
    }),
  ));

test("a page that accepts the module is updated in place, and a file of no concern changes nothing", () => {
  const accept =
    'import.meta.hot.accept("./app.cue", (m) => { document.body.textContent = JSON.stringify(m.default); });';
  const files = { "app.cue": "package app\n#A: int", "b.cue": "package app\nb: 1", "index.html": html };
  return inProject({ ...files, "main.js": showing("./app.cue") + accept }, (root) =>
    withPage(browser, configOf(root), async (page, server) => {
      await shows(page, { b: 1 });
      await page.evaluate("globalThis.isSamePage = true");
      await save(server, root, "notes.md", "nothing");
      await save(server, root, "b.cue", "package app\nb: 2");
      await shows(page, { b: 2 });
      expect(await page.evaluate("globalThis.isSamePage")).toBe(true);
    }),
  );
});

test("queries, a worker and a pre-bundled dependency work in the dev server", () => {
  const files = {
    "app.cue": "theme: css: 1\n#N: >0",
    "node_modules/dep/package.json": '{ "name": "dep", "type": "module", "exports": "./index.js" }',
    "node_modules/dep/index.js": 'export { default } from "./dep.cue";',
    "node_modules/dep/dep.cue": "dep: 1",
    "worker.js": 'import { N } from "./app.cue"; postMessage(N["~standard"].validate(1));',
    "index.html": html,
    "main.js": `import css from "./app.cue?expression=theme.css"; import raw from "./app.cue?raw";
      import url from "./app.cue?url"; import dep from "dep";
      new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => {
        document.body.textContent = JSON.stringify({ css, raw, url, dep, data });
      };`,
  };
  return inProject(files, (root) =>
    withPage(browser, configOf(root), (page) =>
      shows(page, { css: 1, raw: files["app.cue"], url: "/app.cue", dep: { dep: 1 }, data: { value: 1 } }),
    ),
  );
});

test("the example shows its config and validates its form", () =>
  inProject(filesOf("examples/vite-app"), (root) =>
    withPage(browser, { root }, async (page) => {
      await eventually(async () => expect(await page.textContent("#api")).toBe("https://dev.workshop.example/v1"));
      await page.fill("[name=email]", "ada@");
      await page.fill("[name=seats]", "25");
      const messages = ["Required", "That is not an e-mail address.", "", "Book between 1 and 24 seats."];
      expect(await page.locator("small").allTextContents()).toEqual(messages);

      await page.fill("[name=name]", "Ada");
      await page.fill("[name=email]", "ada@shop.example");
      await page.fill("[name=seats]", "");
      const booking = { name: "Ada", email: "ada@shop.example", track: "Schemas", seats: 1, total: 120 };
      expect(JSON.parse(await page.textContent("output"))).toEqual(booking);
    }),
  ));
