// A program as a tree that can be printed and made smaller.

/** Text in which each part that is not a string is a tree of its own. */
export const phrase = (...parts) => ({ parts });

/** Operands of a binary operator, any one of which can stand for the whole. */
export const operation = (operator, operands) => ({
  open: "(",
  separator: ` ${operator} `,
  close: ")",
  items: operands,
  least: 1,
});

export const sequence = (open, separator, close, items) => ({ open, separator, close, items, least: 0 });

export function print(tree) {
  if (typeof tree === "string") return tree;
  if (tree.parts) return tree.parts.map(print).join("");
  if (tree.least === 1 && tree.items.length === 1) return print(tree.items[0]).replace(/^\*/, "");
  return tree.open + tree.items.map(print).join(tree.separator) + tree.close;
}

/** Every tree that lacks one item of this one, the larger cuts first. */
function* smaller(tree) {
  if (typeof tree === "string") return;
  const key = tree.parts ? "parts" : "items";
  if (tree.items?.length > tree.least) {
    for (const index of tree.items.keys()) yield { ...tree, items: tree.items.toSpliced(index, 1) };
  }
  for (const [index, child] of tree[key].entries()) {
    for (const variant of smaller(child)) yield { ...tree, [key]: tree[key].with(index, variant) };
  }
}

const VARIANTS_AT_ONCE = 6;

/** A smallest variant of a tree that still has some property. `firstThatHolds` gives an index, or -1. */
export async function shrink(tree, firstThatHolds) {
  let best = tree;
  for (let skip = 0, progressed = false; ; ) {
    const variants = [...smaller(best)].slice(skip, skip + VARIANTS_AT_ONCE);
    if (variants.length === 0) {
      if (!progressed) return best;
      [skip, progressed] = [0, false];
      continue;
    }
    const found = await firstThatHolds(variants);
    skip += found < 0 ? variants.length : found;
    if (found >= 0) [best, progressed] = [variants[found], true];
  }
}
