import type { Commit } from '../../../model/commit.ts';
import { lazy } from '../../../model/lazy.ts';
import { subjectOf } from '../../../model/message.ts';
import { parseSubject } from '../subject.ts';
import { type Footprint, footprintOf } from './footprint.ts';

/** How many earlier commits are consulted. */
export const HISTORY_DEPTH = 500;

/** How an earlier commit was named. */
export interface Precedent {
  prefix: string | undefined;
  footprint(): Footprint;
}

export function precedentOf({ message, files }: Pick<Commit, 'message'> & { files: { path: string }[] }): Precedent {
  return {
    prefix: parseSubject(subjectOf(message)).prefix,
    footprint: lazy(() => footprintOf(files.map(({ path }) => path))),
  };
}
