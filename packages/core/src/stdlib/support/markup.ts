import { replaceEach } from "./guards.js";

const entities: Readonly<Record<string, string>> = {
  "<": "&lt;",
  ">": "&gt;",
  "&": "&amp;",
  "'": "&#39;",
  '"': "&#34;",
};

export function escapeMarkup(text: string): string {
  return replaceEach(text, /[<>&'"]/g, (mark) => entities[mark] as string);
}
