import type { Task } from "./task.js";

export function mermaid(tasks: readonly Task[]): string {
  const lines = tasks.flatMap(({ index, path, state, dependencies }) => [
    `  t${index}("${escapeLabel(`${path} [${state}]`)}")`,
    ...dependencies.map((other) => `  t${index}-->t${other.index}`),
  ]);
  return `${["graph TD", ...lines].join("\n")}\n`;
}

/** Mermaid reads a label as HTML and Markdown, so all that could be markup becomes an entity code. */
function escapeLabel(text: string): string {
  return text.replace(/[^\p{L}\p{N} ._[\]-]/gu, (character) => `#${character.codePointAt(0)};`);
}
