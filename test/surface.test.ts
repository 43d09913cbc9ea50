// Holds surface.txt, the list of all that is promised to users, equal to the product.
import fs from "node:fs";
import path from "node:path";
import { commonFlags } from "@cuekit/cli/command.js";
import { commands } from "@cuekit/cli/commands/index.js";
import { provisionerSchema, valueSchema } from "@cuekit/packer/plugin/options.js";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { describeEntries } from "./support/declarations.js";

const repository = path.join(import.meta.dirname, "..");
const read = (file) => fs.readFileSync(path.join(repository, file), "utf8");

function librarySections() {
  const entries = Object.entries(JSON.parse(read("package.json")).exports)
    .filter(([, { types }]) => types?.startsWith("./dist/types/"))
    .map(([name, { types }]) => [
      name.replace(".", "cuekit"),
      path.join(repository, types.replace("./dist/types/", "packages/").replace(/\.d\.ts$/, ".ts")),
    ]);
  const modules = read("packages/unplugin/client.d.ts").match(/^declare module "[^"]+"/gm);
  return [...describeEntries(repository, entries), ["cuekit/client", modules]];
}

const describeFlags = (flags) =>
  Object.keys(flags)
    .sort()
    .map((name) => `  --${name}${flags[name].short ? `, -${flags[name].short}` : ""}: ${flags[name].type}`);

async function describeCommands(prefix, group) {
  const lines = [];
  for (const name of Object.keys(group).sort()) {
    const entry = group[name];
    const command = (await entry.load?.())?.default;
    if (command) lines.push(`${prefix} ${name} ${command.usage}`.trim(), ...describeFlags(command.flags));
    else lines.push(...(await describeCommands(`${prefix} ${name}`, entry.commands)));
  }
  return lines;
}

function actionSections() {
  const { inputs, outputs } = parse(read("action.yml"));
  const describeInput = ([name, input]) => ("default" in input ? `${name} = ${input.default}` : name);
  return [
    ["The Action's inputs", Object.entries(inputs).map(describeInput).sort()],
    ["The Action's outputs", Object.keys(outputs).sort()],
  ];
}

const describeBlock = (schema) =>
  Object.entries(schema)
    .map(([name, { type, required }]) => `${name}${required ? "" : "?"}: ${type}`)
    .sort();

test("surface.txt lists the public surface; `npm run build:surface` rewrites it", async () => {
  const sections = [
    ...librarySections(),
    ["Flags of every command", describeFlags(commonFlags)],
    ["Commands", await describeCommands("cuekit", commands)],
    ...actionSections(),
    ["Packer's provisioner", describeBlock(provisionerSchema)],
    ["Packer's data source", describeBlock(valueSchema)],
  ];
  const heading = "All that is listed here is promised for good. `npm run build:surface` writes this file.\n";
  const text = [heading, ...sections.map(([title, lines]) => [`# ${title}`, ...lines, ""].join("\n"))].join("\n");
  await expect(text).toMatchFileSnapshot("surface.txt");
});
