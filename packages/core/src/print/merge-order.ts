/**
 * The order that `cue def` gives the fields of merged literals, which is not field order. It goes over the labels again
 * and again, and takes each whose predecessors have been taken. A label that ends its literal waits behind the others.
 */
export function mergeOrder(literals: readonly (readonly string[])[]): string[] {
  if (literals.length === 1) return [...new Set(literals[0])];
  let waiting = [
    ...new Set([...literals.flatMap((labels) => labels.slice(0, Math.max(1, labels.length - 1))), ...literals.flat()]),
  ];
  const predecessors = new Map(waiting.map((label): [string, string[]] => [label, []]));
  for (const labels of literals) {
    for (let index = 1; index < labels.length; index++)
      predecessors.get(labels[index] as string)?.push(labels[index - 1] as string);
  }

  const taken = new Set<string>();
  for (let before = -1; taken.size > before; waiting = waiting.filter((label) => !taken.has(label))) {
    before = taken.size;
    for (const label of waiting) if (predecessors.get(label)?.every((earlier) => taken.has(earlier))) taken.add(label);
  }
  // What is left is on a cycle, or after one.
  return [...taken, ...waiting];
}
