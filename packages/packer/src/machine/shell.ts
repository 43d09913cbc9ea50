/** One word of a POSIX shell that stands for exactly this text. */
export function quote(text: string): string {
  if (text.includes("\0")) throw new Error(`${JSON.stringify(text)} holds a NUL character, which no command can take`);
  return `'${text.replaceAll("'", "'\\''")}'`;
}
