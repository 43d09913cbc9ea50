/** How many texts each fuzz test tries. */
export const rounds = Number(process.env.FUZZ_ROUNDS ?? 2000);

/** Texts that differ from a sample by a few seeded edits, each of which puts in a piece and may remove a little. */
export function* mutants(samples, seed, pieces, mostRemoved) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  for (let round = 0; round < rounds; round++) {
    let text = samples[below(samples.length)];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length);
      text = text.slice(0, at) + pieces[below(pieces.length)] + text.slice(at + below(mostRemoved + 1));
    }
    yield text;
  }
}
