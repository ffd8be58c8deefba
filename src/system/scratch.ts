import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';

/** Lends a private temporary folder, which is gone afterwards whatever happens. */
export async function withScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = realpathSync(mkdtempSync(join(tmpdir(), 'gcr-')));
  } catch (error) {
    throw new GcrError('cannot make a temporary folder', {
      why: (error as Error).message,
      next: 'Set TMPDIR to a folder that you can write to.',
    });
  }
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
