import type { Commit } from '../../../model/commit.ts';
import type { NewFile } from './headers.ts';
import type { Source } from './source.ts';

/** As much of the subject as is held in memory at once. */
export interface Batch {
  commits: Commit[];
  sources: Source[];
  newFiles: NewFile[];
}

/** While gofmt works on one batch, the rules work on another. */
const IN_FLIGHT = 3;

export async function mapBatches<T>(
  batches: (() => Promise<Batch>)[],
  use: (batch: Batch) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  const queue = batches.entries();
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    for (const [at, read] of queue) {
      if (failures.length > 0) return;
      results[at] = await use(await read());
    }
  };
  // Every lane is waited for, so that none leaves its temporary files behind.
  await Promise.all(Array.from({ length: IN_FLIGHT }, () => lane().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
