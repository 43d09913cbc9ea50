#!/usr/bin/env node
// Runs generated programs through `cue` and the built cuekit, and prints each disagreement at its smallest.
//   node test/differential/main.mjs [--orders] [--from SEED] [--count N] [--no-shrink] [--known FILE]
import fs from "node:fs";
import { parseArgs } from "node:util";
import { askBoth } from "./evaluators.mjs";
import { generate } from "./generate.mjs";
import { generateOrders } from "./generate-orders.mjs";
import { print, shrink } from "./program.mjs";

const BATCH = 20;
const { values: options } = parseArgs({
  options: {
    orders: { type: "boolean" },
    from: { type: "string", default: "0" },
    count: { type: "string", default: "200" },
    "no-shrink": { type: "boolean" },
    known: { type: "string" },
  },
});

const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value);
const canonical = (json) => JSON.stringify(JSON.parse(json), sorted);

function verdictOf({ theirs, ours }) {
  if (ours === "crash") return "crash";
  if (theirs === undefined) return "no answer";
  if (theirs === ours) return theirs === null ? "same error" : "same value";
  if (theirs === null || ours === null) return ours === null ? "rejected" : "accepted";
  return canonical(theirs) === canonical(ours) ? "other order" : "other value";
}

async function showSmallest(tree, verdict) {
  const isWorthAsking = (ours) => (ours === null) === (verdict === "rejected");
  const smallest = await shrink(tree, async (variants) =>
    (await askBoth(variants.map(print), isWorthAsking)).findIndex((pair) => verdictOf(pair) === verdict),
  );
  const [{ theirs, ours }] = await askBoth([print(smallest)]);
  const oneLine = (text) => text?.replace(/\s|"/g, "") ?? "error";
  const program = print(smallest)
    .replaceAll("package p\n", "")
    .replace(/-- more.cue --\s*$/, "");
  console.log(`  ${program.trim().replace(/\n+/g, ", ")}\n  cue:    ${oneLine(theirs)}\n  cuekit: ${oneLine(ours)}`);
}

const agreements = ["same value", "same error", "no answer"];
const knownLines = options.known ? fs.readFileSync(options.known, "utf8").split("\n") : [];
const known = new Set(knownLines.map((line) => line.split("  #")[0]));
const [family, make] = options.orders ? ["orders", generateOrders] : ["values", generate];
const tally = {};
const end = Number(options.from) + Number(options.count);
for (let first = Number(options.from); first < end; first += BATCH) {
  const trees = Array.from({ length: Math.min(BATCH, end - first) }, (_, index) => make(first + index));
  for (const [index, pair] of (await askBoth(trees.map(print))).entries()) {
    const verdict = verdictOf(pair);
    const line = `${family} ${first + index} ${verdict}`;
    tally[verdict] = (tally[verdict] ?? 0) + 1;
    if (agreements.includes(verdict) || known.has(line)) continue;
    process.exitCode = 1;
    console.log(line);
    if (!options["no-shrink"]) await showSmallest(trees[index], verdict);
  }
}
console.log(
  Object.entries(tally)
    .map(([verdict, count]) => `${verdict}: ${count}`)
    .join(", "),
);
