// Which commit a sync merged each patch set into. The reflog tells every other step between two versions.
import type { RefUpdate } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import { allRecords } from './records.ts';

const TAKE_INS = 'refs/gcr/taken-1/';

export interface TakeIn {
  changeId: string;
  patchSet: string;
  /** The commit that came of the merge. */
  result: string;
}

/** The commit of the patch set that was merged to make `version`, if one was. */
export function takenInBy({ refs }: Repository, changeId: string, version: string): string | undefined {
  return refs.get(`${TAKE_INS}${changeId}/${version}`);
}

/** These stay true when the sync is undone, so they go only once no branch has the change on record. */
export function updatesToNoteTakeIns(repository: Repository, takeIns: TakeIn[]): RefUpdate[] {
  const wanted = new Set([...takeIns, ...allRecords(repository)].map(({ changeId }) => changeId));
  const outdated = [...repository.refs.keys()].filter(
    (name) => name.startsWith(TAKE_INS) && !wanted.has(name.split('/')[3] ?? ''),
  );
  return [
    ...outdated.map((name) => ({ name, to: null })),
    ...takeIns.map(({ changeId, patchSet, result }) => ({ name: `${TAKE_INS}${changeId}/${result}`, to: patchSet })),
  ];
}
