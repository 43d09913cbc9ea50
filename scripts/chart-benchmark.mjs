// Draws docs/performance.svg from the table in docs/performance.md.
import fs from "node:fs";

const page = fs.readFileSync(new URL("../docs/performance.md", import.meta.url), "utf8");
const rows = [...page.matchAll(/^\| `([\w-]+)` \| ([\d,]+) \| ([\d,]+) \|/gm)]
  .map(([, name, ...times]) => [name, ...times.map((time) => Number(time.replaceAll(",", "")))])
  .filter(([name]) => name !== "tiny" && name !== "timoni-redis")
  .map(([name, cue, cold]) => ({ name, cue, cold, share: cold / cue }))
  .sort((a, b) => a.share - b.share);

const [left, top, step, fullWidth] = [120, 56, 26, 360];
const height = top + rows.length * step + 12;
const seconds = (ms) => `${(ms / 1000).toPrecision(2)} s`;
const bars = rows.map(({ name, cue, cold, share }, index) => {
  const y = top + index * step;
  const label = `${share.toFixed(2)} (${seconds(cold)} against ${seconds(cue)})`;
  return `  <text x="${left - 10}" y="${y + 13}" text-anchor="end">${name}</text>
  <rect x="${left}" y="${y}" width="${fullWidth}" height="18" fill="#e4e7eb"/>
  <rect x="${left}" y="${y}" width="${Math.round(share * fullWidth)}" height="18" fill="#2563eb"/>
  <text x="${left + fullWidth * Math.max(1, share) + 10}" y="${y + 13}">${label}</text>`;
});

fs.writeFileSync(
  new URL("../docs/performance.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2933">
  <title>The time of a whole cuekit process, as a share of cue's</title>
  <rect width="100%" height="100%" fill="#fff"/>
  <text x="${left}" y="22" font-size="15" font-weight="bold">The time of a whole cuekit process, as a share of cue's</text>
  <text x="${left}" y="42" fill="#52606d">The grey bar is cue v0.17.1. Shorter is better.</text>
${bars.join("\n")}
</svg>
`,
);
