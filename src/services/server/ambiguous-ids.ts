// A squash leaves a message with two Change-Ids, and only the user can say which change the commit is.
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import { allChangeIds, changeIdOf, changeIdsOf } from '../../model/message.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { lookUpChanges } from './look-up.ts';
import { recordsOf } from './records.ts';

async function refuseSquash(project: Project, commit: Commit, ids: string[], known: Change[]): Promise<void> {
  const records = await recordsOf(project, project.head.branch);
  // A revert or a quotation may cite a closed change's id in its body; that is harmless unless the footer has none.
  const isCited = ({ changeId, status }: Change): boolean =>
    status !== 'open' && !records.some((record) => record.changeId === changeId);
  const others = known.filter(({ changeId }) => changeId !== changeIdOf(commit.message));
  if (changeIdsOf(commit.message).length === 1 && others.every(isCited)) return;
  const describe = (id: string): string => {
    const change = known.find(({ changeId }) => changeId === id);
    return `${id} (${change ? `change ${change.number}` : 'not on the server'})`;
  };
  const keep = known.find(({ status }) => status === 'open')?.changeId ?? ids[0];
  throw new GcrError(`${describeCommit(commit)} has ${ids.length} Change-Ids, as a squash leaves`, {
    why: listed(ids.map(describe)),
    next: [
      `Run 'gcr reword ${shortHash(commit.hash)}' and keep only ${keep}.`,
      ...known
        .filter(({ status, changeId }) => status === 'open' && changeId !== keep)
        .map(({ number }) => `If change ${number} is then left over, run 'gcr abandon ${number}'.`),
    ],
  });
}

/** `changes` are the server's with any of the commits' ids, where the caller has them. */
export async function refuseSeveralIds(project: Project, commits: Commit[], changes?: Change[]): Promise<void> {
  for (const commit of commits) {
    const ids = allChangeIds(commit.message);
    if (ids.length < 2) continue;
    const known = changes ?? (await lookUpChanges(project, ids).catch(ignoreFailure)) ?? [];
    await refuseSquash(
      project,
      commit,
      ids,
      known.filter(({ changeId }) => ids.includes(changeId)),
    );
  }
}
