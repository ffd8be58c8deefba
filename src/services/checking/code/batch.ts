import pLimit from 'p-limit';
import type { Commit } from '../../../model/commit.ts';
import type { NewFile } from './headers.ts';
import type { Source } from './source.ts';

/** As much of the subject as is held in memory at once. */
export interface Batch {
  commits: Commit[];
  sources: Source[];
  newFiles: NewFile[];
}

export interface MendedFile {
  commit: string | undefined;
  path: string;
  text: string;
}

/** While gofmt works on one batch, the rules work on another. */
const IN_FLIGHT = 3;

export async function mapBatches<T>(
  batches: (() => Promise<Batch>)[],
  use: (batch: Batch) => Promise<T>,
): Promise<T[]> {
  const limit = pLimit({ concurrency: IN_FLIGHT, rejectOnClear: true });
  const jobs = batches.map((read) => limit(async () => use(await read())));
  try {
    return await Promise.all(jobs);
  } finally {
    // After a failure, those under way are waited for, so that none leaves its temporary files behind.
    limit.clearQueue();
    await Promise.allSettled(jobs);
  }
}
