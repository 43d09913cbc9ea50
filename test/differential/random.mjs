// Seeded choices, for the generators.

function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export class Chooser {
  constructor(seed) {
    this.random = randomSource(seed);
  }

  chance(probability) {
    return this.random() < probability;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  /** Runs one of several `[weight, make]`. */
  choose(...options) {
    let left = this.random() * options.reduce((sum, [weight]) => sum + weight, 0);
    return options.find(([weight]) => {
      left -= weight;
      return left < 0;
    })[1]();
  }

  times(least, most, make) {
    return Array.from({ length: least + Math.floor(this.random() * (most - least + 1)) }, make);
  }

  shuffled(items) {
    const keyed = items.map((item) => [this.random(), item]);
    return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
  }
}
