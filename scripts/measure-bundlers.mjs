// Measures a validator's size and speed, and the time from saving a file to the updated page. Run it after a build.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import Ajv from "ajv";
import cuekit from "cuekit/vite";
import { chromium } from "playwright-core";
import { build, createServer } from "vite";
import { z } from "zod";

const SECONDS = 1;
const BATCH = 1000;
const SAVES = 21;

const email = "^[^@ ]+@[^@ ]+\\.[^@ ]+$";
const logsCount = 'import { count } from "./user.cue"; console.log("count " + count);';
const files = {
  "user.cue": `package app
import "strings"
#User: {
	name!:  strings.MinRunes(2)
	email!: =~${JSON.stringify(email)}
	age?:   int & >=0 & <=150
	role:   *"reader" | "editor" | "admin"
	tags: [...string]
	address!: {city!: string, zip!: =~"^[0-9]{5}$"}
}`,
  "count.cue": "package app\ncount: 0",
  "validator.js": 'export { User } from "./user.cue";',
  "reload.html": '<script type="module" src="/reload.js"></script>',
  "hot.html": '<script type="module" src="/hot.js"></script>',
  "reload.js": logsCount,
  "hot.js": `${logsCount} import.meta.hot.accept("./user.cue", (next) => console.log("count " + next.count));`,
};

const zodUser = z.strictObject({
  name: z.string().min(2),
  email: z.string().regex(new RegExp(email)),
  age: z.int().min(0).max(150).optional(),
  role: z.enum(["reader", "editor", "admin"]).default("reader"),
  tags: z.array(z.string()).default([]),
  address: z.strictObject({ city: z.string(), zip: z.string().regex(/^[0-9]{5}$/) }),
});

const string = (more) => ({ type: "string", ...more });
const object = (required, properties) => ({ type: "object", additionalProperties: false, required, properties });
const ajvUser = new Ajv({ useDefaults: true, allErrors: true }).compile(
  object(["name", "email", "address"], {
    name: string({ minLength: 2 }),
    email: string({ pattern: email }),
    age: { type: "integer", minimum: 0, maximum: 150 },
    role: { enum: ["reader", "editor", "admin"], default: "reader" },
    tags: { type: "array", items: string(), default: [] },
    address: object(["city", "zip"], { city: string(), zip: string({ pattern: "^[0-9]{5}$" }) }),
  }),
);

const user = (age) => ({
  name: "Ada",
  email: "ada@shop.example",
  age,
  tags: ["a", "b"],
  address: { city: "Ulm", zip: "89073" },
});

const cpuSeconds = () => process.cpuUsage().user / 1e6;

/** The first run warms up. Each call gets a new object, since Ajv fills in the one that it is given. */
function rate(isValid, age, expected) {
  const run = () => {
    const start = cpuSeconds();
    let count = 0;
    for (; cpuSeconds() - start < SECONDS; count += BATCH) {
      for (let i = 0; i < BATCH; i++) if (isValid(user(age)) !== expected) assert.fail("a wrong verdict");
    }
    return count / (cpuSeconds() - start);
  };
  run();
  return Number(run().toPrecision(2)).toLocaleString("en");
}

async function measureValidator(config) {
  const rolldownOptions = { input: path.join(config.root, "validator.js"), preserveEntrySignatures: "strict" };
  const [{ code, fileName }] = (await build({ ...config, build: { rolldownOptions } })).output;
  console.log(`validator: ${code.length} bytes minified, ${gzipSync(code).length} gzipped`);

  const { User } = await import(pathToFileURL(path.join(config.root, "dist", fileName)));
  const standard = (schema) => (data) => schema["~standard"].validate(data).issues === undefined;
  for (const [name, isValid] of Object.entries({ cuekit: standard(User), Zod: standard(zodUser), Ajv: ajvUser })) {
    console.log(`${name}: ${rate(isValid, 36, true)} valid and ${rate(isValid, -1, false)} invalid a second`);
  }
}

async function measureSaves(config) {
  const folders = process.env.PATH.split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, "chromium")).find(fs.existsSync);
  const browser = await chromium.launch({ executablePath });
  const server = await createServer({ ...config, server: { host: "127.0.0.1", port: 0 } });
  try {
    await server.listen();
    const page = await browser.newPage();
    const logged = (text) => page.waitForEvent("console", (message) => message.text() === text);
    let count = 0;
    for (const [name, file] of Object.entries({ "hot update": "hot.html", "full reload": "reload.html" })) {
      await Promise.all([logged("[vite] connected."), page.goto(server.resolvedUrls.local[0] + file)]);
      const times = [];
      while (times.length < SAVES) {
        await page.waitForTimeout(400);
        const shown = logged(`count ${++count}`);
        const start = performance.now();
        fs.writeFileSync(path.join(config.root, "count.cue"), `package app\ncount: ${count}`);
        await shown;
        times.push(performance.now() - start);
      }
      console.log(`save to page, ${name}: ${Math.round(times.sort((a, b) => a - b)[SAVES >> 1])} ms (median)`);
    }
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-")));
try {
  for (const [name, text] of Object.entries({ ...files, "package.json": '{"type": "module"}' })) {
    fs.writeFileSync(path.join(root, name), text);
  }
  const config = () => ({ root, configFile: false, logLevel: "silent", plugins: [cuekit()] });
  console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0].model}, load ${os.loadavg()[0]}`);
  // A build sets NODE_ENV to production, under which the server would strip hot updates.
  await measureSaves(config());
  await measureValidator(config());
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
