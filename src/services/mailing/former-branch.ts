// A patch set that plain git fetched says nothing of its branch but through its Change-Id. Once that is replaced, only
// the reflog can tell that the default branch is a bad guess.

import type { Commit } from '../../model/commit.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import { changeIdsIn, isUploaded } from '../../model/pairing.ts';
import { historyOf } from '../server/bases.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { refuseOtherBranch } from '../server/refusals.ts';
import { readRelations } from '../server/relations.ts';
import { unclearBranch } from '../server/target.ts';
import { areOtherWork } from '../server/versions.ts';
import { workOf } from '../stack/stack.ts';
import type { MailSelection } from './select.ts';

function tookThePlaceOf(commit: Commit, former: Commit): boolean {
  if (subjectOf(commit.message) === subjectOf(former.message)) return true;
  return commit.parents.join() === former.parents.join() && !areOtherWork(former, commit);
}

/** Under a change for another branch may lie commits of that branch, which the clone has not fetched. */
async function refuseOtherBranchAbove({ project, stack, commits }: MailSelection): Promise<void> {
  const above = stack.commits.slice(commits.length);
  if (above.length === 0) return;
  const changes = await lookUpChanges(project, changeIdsIn(above));
  refuseOtherBranch(await readRelations(project, workOf(project, stack), changes, above), 'gcr mail');
}

/** `fresh` are the commits that would open a change. */
export async function refuseWorkFromOtherBranch(selection: MailSelection, fresh: Commit[]): Promise<void> {
  const { project, stack } = selection;
  const { upstream } = stack;
  if (!upstream.assumed || fresh.length === 0) return;
  await refuseOtherBranchAbove(selection);
  const present = new Set<string | undefined>(changeIdsIn(stack.commits));
  const replaced = (await historyOf(project, stack).versions()).filter(
    (former) => !present.has(changeIdOf(former.message)) && fresh.some((commit) => tookThePlaceOf(commit, former)),
  );
  const changes = await lookUpChanges(project, changeIdsIn(replaced));
  const origin = changes.find(
    (change) => change.branch !== upstream.branch && replaced.some((former) => isUploaded(former, change)),
  );
  if (!origin) return;
  const named = { branch: origin.branch, source: `change ${origin.number}, which this work began as` };
  throw unclearBranch([named, upstream], 'gcr mail');
}
