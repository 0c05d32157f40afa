/** Random choices, made so that a roll of 0 gives the simplest one. Lowering rolls therefore shrinks a model. */
export class Dice {
  readonly rolls: number[] = [];

  constructor(private readonly next: () => number) {}

  /** Mulberry32, kept here so that no update of a dependency changes what a seed draws. */
  static seeded(seed: number) {
    let state = Math.imul(seed, 0x9e3779b1);
    return new Dice(() => {
      state = (state + 0x6d2b79f5) | 0;
      let mixed = Math.imul(state ^ (state >>> 15), state | 1);
      mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
      return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
    });
  }

  static replaying(rolls: number[]) {
    let at = 0;
    return new Dice(() => rolls[at++] ?? 0);
  }

  private roll() {
    this.rolls.push(this.next());
    return this.rolls.at(-1)!;
  }

  chance(probability: number) {
    return this.roll() >= 1 - probability;
  }

  between(min: number, max: number) {
    return min + Math.floor(this.roll() * (max - min + 1));
  }

  pick<const T>(choices: readonly T[]) {
    return choices[this.between(0, choices.length - 1)]!;
  }

  /** Runs one of the choices, each as often as its weight says. */
  weighted<T>(...choices: [weight: number, make: () => T][]) {
    let left = this.roll() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return choices.find(([weight]) => (left -= weight) < 0)![1]();
  }

  several<T>(min: number, max: number, make: (index: number) => T) {
    const items: T[] = [];
    while (items.length < min || (items.length < max && this.chance(0.65))) items.push(make(items.length));
    return items;
  }
}
