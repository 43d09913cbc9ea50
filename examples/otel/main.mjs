import { readFileSync } from "node:fs";
import { createTransform } from "cuekit/otel";

const transform = createTransform({ program: readFileSync("redact.cue", "utf8") });
const batch = transform(JSON.parse(readFileSync("traces.json", "utf8")));
console.log(batch.resourceSpans[0].scopeSpans[0].spans);
