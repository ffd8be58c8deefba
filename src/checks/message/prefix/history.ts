import type { Commit } from '../../../model/commit.ts';
import { lazy } from '../../../model/lazy.ts';
import { subjectOf } from '../../../model/message.ts';
import { parseSubject } from '../text/subject.ts';
import { type Footprint, footprintOf } from './footprint.ts';
import { isWellFormed, withoutRoots } from './names.ts';

/** How many earlier commits are consulted. */
export const HISTORY_DEPTH = 500;

/** How an earlier commit was named. */
export interface Precedent {
  prefix: string | undefined;
  footprint(): Footprint;
}

export function precedentOf({ message, files }: Pick<Commit, 'message'> & { files: { path: string }[] }): Precedent {
  const { prefix } = parseSubject(subjectOf(message));
  return {
    prefix: prefix && isWellFormed(prefix) ? withoutRoots(prefix) : undefined,
    footprint: lazy(() => footprintOf(files.map(({ path }) => path))),
  };
}
