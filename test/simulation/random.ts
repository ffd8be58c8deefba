import { createHash } from 'node:crypto';

/** Choices that depend only on a key, so that a step chooses the same when other steps are left out. */
export class Random {
  private drawn = 0;

  constructor(private key: string) {}

  fraction() {
    return (
      createHash('sha1')
        .update(`${this.key}/${this.drawn++}`)
        .digest()
        .readUInt32BE() /
      2 ** 32
    );
  }

  chance(probability: number) {
    return this.fraction() < probability;
  }

  below(count: number) {
    return Math.floor(this.fraction() * count);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  weighted<T>(items: T[], weightOf: (item: T) => number): T {
    let left = this.fraction() * items.reduce((sum, item) => sum + weightOf(item), 0);
    for (const item of items) {
      left -= weightOf(item);
      if (left < 0) return item;
    }
    return items.at(-1)!;
  }
}
